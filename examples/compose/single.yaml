# One server with a password, an append-only file and a health check:
#   REDIS_PASSWORD=... docker compose -f examples/compose/single.yaml up
services:
  redis:
    build: ../..
    command: ["--appendonly", "yes", "--requirepass", "${REDIS_PASSWORD:?choose a password}"]
    environment:
      REDISCLI_AUTH: ${REDIS_PASSWORD}
    ports: ["127.0.0.1:6379:6379"]
    volumes: ["data:/data"]
    mem_limit: 512m
    healthcheck:
      test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
      interval: 5s

volumes:
  data:
