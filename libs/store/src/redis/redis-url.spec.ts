import { parseRedisUrl } from './redis-url';

it.each([
  [
    'redis://db',
    { topology: 'single', nodes: [{ host: 'db', port: 6379 }], options: { db: 0, tls: undefined } },
  ],
  [
    'redis://app:p%40ss@[::1]:7000/3',
    { nodes: [{ host: '::1', port: 7000 }], options: { username: 'app', password: 'p@ss', db: 3 } },
  ],
  ['redis://:a/b+c=@db', { options: { username: undefined, password: 'a/b+c=' } }],
  ['rediss://db.example', { options: { tls: { servername: 'db.example' } } }],
  ['rediss://127.0.0.1', { options: { tls: { servername: undefined } } }],
  [
    'rediss+cluster://a,b:7001?servername=db',
    { topology: 'cluster', nodes: [{ port: 6379 }, { port: 7001 }], options: { tls: { servername: 'db' } } },
  ],
  [
    'redis+sentinel://a,b/main/2?sentinelPassword=x+y==',
    {
      nodes: [{ port: 26379 }, { port: 26379 }],
      options: { name: 'main', db: 2, sentinelPassword: 'x+y==' },
    },
  ],
  ['unix:///run/redis.sock', { options: { path: '/run/redis.sock' } }],
])('reads %s', (url, target) => {
  expect(parseRedisUrl(url)).toMatchObject(target);
});

it.each([
  ['http://:hunter2@db', 'must be redis://'],
  ['redis://:hunter2@db:99999', 'bad host or port'],
  ['redis://:hunter2@a,b', 'several hosts'],
  ['redis://:hunter2%@db', 'write it as %25'],
  ['redis://:hunter2@db/main', 'not a number'],
  ['redis://db?password=hunter2', 'unknown parameter'],
  ['redis://:hunter2@db?ca=ca.pem', 'takes none'],
  ['rediss://:hunter2@db?ca=missing.pem', 'ca file that cannot be read (ENOENT)'],
  ['rediss://:hunter2@db?cert=package.json', 'cert and key together'],
  ['redis+sentinel://:hunter2@a', "master's name"],
  ['redis+cluster://:hunter2@a/1', 'a cluster has only 0'],
])('refuses %s without repeating the password', (url, cause) => {
  expect(() => parseRedisUrl(url)).toThrow(cause);
  expect(() => parseRedisUrl(url)).not.toThrow('hunter2');
});
