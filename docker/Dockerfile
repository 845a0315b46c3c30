# From the repository's root: docker build --file docker/Dockerfile --tag primalq .

FROM node:22-slim AS build
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit
COPY .swcrc tsconfig.json ./
COPY scripts scripts
COPY examples examples
COPY libs libs
COPY apps apps
RUN npm run build

FROM node:22-slim AS packages
WORKDIR /app
COPY package.json package-lock.json ./
RUN npm ci --ignore-scripts --no-audit --omit=dev

FROM node:22-slim
WORKDIR /app
COPY --from=packages /app/node_modules node_modules
COPY --from=build /app/dist dist
COPY package.json LICENSE ./
COPY examples examples
ENV NODE_ENV=production HOST=0.0.0.0 PORT=3000 PRIMALQ_METRICS_PORT=3000
# The image's "node" user, by number so that an orchestrator can tell that it is not root.
USER 1000:1000
EXPOSE 3000
# The API and a worker both answer here.
HEALTHCHECK --interval=10s --timeout=5s --start-period=30s CMD ["node", "-e", "fetch(`http://127.0.0.1:${process.env.PORT}/readyz`).then(({ ok }) => process.exit(ok ? 0 : 1), () => process.exit(1))"]
ENTRYPOINT ["node", "dist/cli.js"]
CMD ["api"]
