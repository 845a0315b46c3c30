// With no timings from an earlier run, jest goes by file size, and would leave these to run on alone at the end.
const { default: Sequencer } = require('@jest/test-sequencer');

const SLOWEST = /(package|fault-run|replication)\.spec\.ts$/;

module.exports = class extends Sequencer {
  sort(tests) {
    const isSlow = ({ path }) => Number(SLOWEST.test(path));
    return super.sort(tests).sort((a, b) => isSlow(b) - isSlow(a));
  }
};
