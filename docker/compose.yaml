# export PRIMALQ_API_KEYS=default:$(openssl rand -hex 24)
# docker compose --file docker/compose.yaml up --build --detach --scale worker=4
name: primalq

x-primalq: &primalq
  build:
    context: ..
    dockerfile: docker/Dockerfile
  restart: unless-stopped
  init: true
  read_only: true
  cap_drop: [ALL]
  depends_on:
    redis:
      condition: service_healthy

services:
  redis:
    image: redis:7.2
    command: [redis-server, --appendonly, "yes", --appendfsync, always, --maxmemory-policy, noeviction]
    restart: unless-stopped
    volumes:
      - redis-data:/data
    healthcheck:
      # It answers LOADING, not PONG, until it has read its data.
      test: [CMD-SHELL, redis-cli ping | grep -q PONG]
      interval: 2s
      start_period: 5m

  api:
    <<: *primalq
    command: [api]
    ports:
      - "${PRIMALQ_PUBLISH:-127.0.0.1:3000}:3000"
    environment:
      REDIS_URL: redis://redis:6379
      PRIMALQ_API_KEYS: "${PRIMALQ_API_KEYS:?set it to tenant:key}"
      PRIMALQ_PUBLIC_URL: "${PRIMALQ_PUBLIC_URL:-}"
      PRIMALQ_WEBHOOK_ALLOW: "${PRIMALQ_WEBHOOK_ALLOW:-}"

  worker:
    <<: *primalq
    command: [worker]
    environment:
      REDIS_URL: redis://redis:6379
      PRIMALQ_THREADS: "${PRIMALQ_THREADS:-1}"
      PRIMALQ_METRICS_HOST: 0.0.0.0

volumes:
  redis-data:
