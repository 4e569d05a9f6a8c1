# Put CAUDAL_DATABASE_PASSWORD and CAUDAL_URL in a file named .env beside this one. See docs/deployment.md.
x-caudal: &caudal
  build: .
  restart: unless-stopped
  volumes: [data:/data]
  environment:
    CAUDAL_DATABASE_URL: postgresql://caudal@db:5432/caudal
    CAUDAL_DATABASE_PASSWORD: ${CAUDAL_DATABASE_PASSWORD:?Set CAUDAL_DATABASE_PASSWORD in .env}
    CAUDAL_REDIS_URL: redis://redis:6379/0
    CAUDAL_URL: ${CAUDAL_URL:-http://localhost:8000}
    CAUDAL_MAIL_URL: ${CAUDAL_MAIL_URL:-}
    CAUDAL_MAIL_FROM: ${CAUDAL_MAIL_FROM:-}
    CAUDAL_OPEN_SIGN_UP: ${CAUDAL_OPEN_SIGN_UP:-}
    CAUDAL_TIME_ZONE: ${CAUDAL_TIME_ZONE:-UTC}

services:
  web:
    <<: *caudal
    command: [caudal, serve, --host, 0.0.0.0, --port, "8000"]
    ports: ["${CAUDAL_PUBLISH:-127.0.0.1:8000}:8000"]
    depends_on:
      db: {condition: service_healthy}
      redis: {condition: service_healthy}
    healthcheck:
      test: [CMD, python, -c, "import urllib.request as r; r.urlopen('http://127.0.0.1:8000/health/', timeout=5)"]
      interval: 10s
      start_period: 60s
  worker:
    <<: *caudal
    command: [caudal, worker]
    depends_on:
      web: {condition: service_healthy}
    healthcheck:
      test: [CMD, caudal, worker, --check]
      interval: 30s
      start_period: 30s
  db:
    image: postgres:16
    restart: unless-stopped
    volumes: [db:/var/lib/postgresql/data]
    environment:
      POSTGRES_USER: caudal
      POSTGRES_PASSWORD: ${CAUDAL_DATABASE_PASSWORD:?Set CAUDAL_DATABASE_PASSWORD in .env}
    healthcheck:
      test: [CMD, pg_isready, -h, 127.0.0.1, -U, caudal]
      interval: 5s
  redis:
    image: redis:7
    restart: unless-stopped
    # It holds nothing that must last.
    command: [redis-server, --save, ""]
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 5s

volumes:
  data:
  db:
