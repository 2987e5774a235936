# A production site. Copy .env.example to .env, fill it in, then: docker compose up --build --detach
# It listens on this machine only. A reverse proxy in front gives it HTTPS: see docs/operating.md.
name: odhweb

x-odhweb: &odhweb
  build: .
  env_file: .env
  # These overrule env_file, so each takes its value from .env itself, unless that is empty.
  environment:
    DATABASE_URL: ${DATABASE_URL:-postgres://odhweb@database:5432/odhweb}
    PGPASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    CELERY_BROKER_URL: ${CELERY_BROKER_URL:-redis://broker:6379/0}
    WEB_CONCURRENCY: ${WEB_CONCURRENCY:-2}
    ODHWEB_PRODUCTION: ${ODHWEB_PRODUCTION:-true}
    ODHWEB_DATA: ${ODHWEB_DATA:-/data}
  volumes:
    - files:/data
    - backups:/backups
  # Said outright: under cgroup v2, runc before 1.3.2 gives 1024 a weight of 39, and an unset one 100.
  cpu_shares: 1024
  init: true
  restart: unless-stopped
  depends_on:
    migrate: {condition: service_completed_successfully}
    broker: {condition: service_started}

services:
  migrate:
    <<: *odhweb
    command: [odhweb, migrate, --no-input]
    restart: "no"
    depends_on:
      database: {condition: service_healthy}

  web:
    <<: *odhweb
    command: [gunicorn, odhweb.wsgi, --preload, --threads=4, --timeout=120, --no-control-socket]
    ports:
      - "127.0.0.1:${WEB_PORT:-8000}:8000"
    healthcheck:
      test:
        - CMD
        - python
        - -c
        - import os, http.client as h; c = h.HTTPConnection("127.0.0.1", int(os.environ["PORT"]), 10);
          c.request("GET", "/healthz"); exit(c.getresponse().status != 200)
      interval: 30s
      timeout: 15s
      start_period: 60s

  # A worker for each queue, so that no warning waits behind notes. This one makes notes and studies.
  worker:
    <<: *odhweb
    command: [celery, --app=odhweb.celery, worker, --queues=bulk, --concurrency=2, --without-mingle, --without-gossip]
    # A tenth of the web server's weight while the cores are busy, or a sixth under cgroup v2 from runc 1.3.2.
    # Its nice counts only inside the container.
    cpu_shares: 102
    # Time for a note in hand. One that is cut short is made again.
    stop_grace_period: 60s
    healthcheck: &ping
      test: [CMD-SHELL, "celery --app=odhweb.celery inspect ping --timeout=10 --destination=celery@$$(uname -n)"]
      interval: 60s
      timeout: 45s
      start_period: 60s

  recalculator:
    <<: *odhweb
    command: [celery, --app=odhweb.celery, worker, --queues=recalculations, --concurrency=1, --without-mingle, --without-gossip]
    healthcheck: *ping

  # Mail, webhooks and the periodic jobs.
  messenger:
    <<: *odhweb
    command: [celery, --app=odhweb.celery, worker, --queues=celery, --concurrency=3, --without-mingle, --without-gossip]
    healthcheck: *ping

  scheduler:
    <<: *odhweb
    command: [celery, --app=odhweb.celery, beat]
    healthcheck:
      # Passes while this timer's jobs come back done.
      test: [CMD, odhweb, jobs]
      interval: 60s
      timeout: 30s
      start_period: 60s

  database:
    image: postgres:15-bookworm
    environment:
      POSTGRES_USER: odhweb
      POSTGRES_DB: odhweb
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Set POSTGRES_PASSWORD in .env}
    volumes:
      - database:/var/lib/postgresql/data
    restart: unless-stopped
    healthcheck:
      # Over TCP, since the server that sets up a new volume answers only on its socket.
      test: [CMD, pg_isready, --host=127.0.0.1, --username=odhweb]
      interval: 5s
      retries: 24

  # It keeps nothing on disk: every job is a row in the database, and is announced again.
  broker:
    image: redis:7-bookworm
    command: [redis-server, --save, "", --appendonly, "no"]
    restart: unless-stopped
    healthcheck:
      test: [CMD, redis-cli, ping]
      interval: 10s

volumes:
  database:
  files:
  backups:
