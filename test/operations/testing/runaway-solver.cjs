// Preloaded into a worker. Once a solving thread has saved a solution with a variable named "hang" or
// "hoard", it never returns, or fills its heap, as a faulty engine would. A job with a variable named
// "poison" ends the whole process as soon as it reaches a thread.
const { parentPort, Worker } = require('node:worker_threads');

if (parentPort === null) {
  const send = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (jobs) {
    if (jobs.some(({ requestJson }) => requestJson.includes('"poison"')))
      process.kill(process.pid, 'SIGKILL');
    send.call(this, jobs);
  };
} else {
  const post = parentPort.postMessage.bind(parentPort);
  parentPort.postMessage = (message, transfers) => {
    post(message, transfers);
    const answer = message.reports.at(-1)?.answerJson ?? '';
    while (answer.includes('"hang"'));
    const hoard = [];
    while (answer.includes('"hoard"')) hoard.push(new Array(10_000).fill(hoard.length));
  };
}
