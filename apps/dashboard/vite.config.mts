import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';

const libraries = fileURLToPath(new URL('../../libs', import.meta.url));

export default defineConfig({
  resolve: { alias: [{ find: /^@primalq\/(\w+)$/, replacement: `${libraries}/$1/src/index.ts` }] },
  build: {
    // The content security policy allows no data: URLs.
    assetsInlineLimit: 0,
    license: { fileName: 'third-party-licenses.md' },
  },
});
