import { asText, asWhole, type SettingTable } from '@primalq/runtime';

export const SERVE_SETTINGS = {
  dataFolder: {
    variable: 'PRIMALQ_DATA',
    flag: '--data <folder>',
    description: 'Where the private Redis keeps the jobs.',
    fallback: '.primalq',
    parse: asText,
  },
  workers: {
    variable: 'PRIMALQ_WORKERS',
    flag: '--workers <count>',
    description: 'Worker processes. They divide the cores between them, unless --threads is given.',
    fallback: '1',
    parse: asWhole(0, 256),
  },
} satisfies SettingTable;
