# Needs a file .env with VOLTPLAN_SECRET_KEY and POSTGRES_PASSWORD. docs/deployment.md explains.
name: voltplan

x-voltplan: &voltplan
  build: .
  init: true
  restart: unless-stopped
  env_file: .env
  environment:
    DATABASE_URL: postgres://voltplan@postgres:5432/voltplan
    # Apart from the URL, a password needs no escaping.
    PGPASSWORD: ${POSTGRES_PASSWORD:?Put a password for the database in .env}
    REDIS_URL: redis://redis:6379/0
    VOLTPLAN_SECRET_KEY: ${VOLTPLAN_SECRET_KEY:?Put a key of 50 random characters in .env}
    # Links must name the published port, which a container cannot see.
    VOLTPLAN_URL: ${VOLTPLAN_URL:-http://127.0.0.1:${VOLTPLAN_PORT:-8000}}
  volumes:
    - kernels:/var/cache/voltplan
  cap_drop: [ALL]
  security_opt: ["no-new-privileges:true"]
  depends_on:
    migrate: { condition: service_completed_successfully }
    redis: { condition: service_healthy }

x-often: &often
  interval: 15s
  timeout: 15s
  retries: 4
  start_period: 60s

services:
  migrate:
    <<: *voltplan
    command: [voltplan, migrate, --no-input]
    restart: "no"
    depends_on:
      postgres: { condition: service_healthy }

  web:
    <<: *voltplan
    command: [voltplan, web, --host, 0.0.0.0, --port, "8000"]
    # For the HTTPS proxy on this machine.
    ports: ["127.0.0.1:${VOLTPLAN_PORT:-8000}:8000"]
    stop_grace_period: 30s
    healthcheck:
      <<: *often
      test: [CMD, voltplan, web, --check, --port, "8000"]

  worker:
    <<: *voltplan
    command: [voltplan, worker, --concurrency, "${VOLTPLAN_CONCURRENCY:-2}"]
    healthcheck:
      <<: *often
      test: [CMD, voltplan, worker, --check]

  postgres:
    image: postgres:17
    restart: unless-stopped
    environment:
      POSTGRES_USER: voltplan
      POSTGRES_DB: voltplan
      POSTGRES_PASSWORD: ${POSTGRES_PASSWORD:?Put a password for the database in .env}
    volumes:
      - database:/var/lib/postgresql/data
    healthcheck:
      <<: *often
      # Over TCP, which stays shut while the image sets up a new database.
      test: [CMD, pg_isready, --host, 127.0.0.1, --port, "5432", --username, voltplan]

  redis:
    image: redis:7
    restart: unless-stopped
    command: [redis-server, --bind, 0.0.0.0, --port, "6379", --appendonly, "yes"]
    volumes:
      - queue:/data
    healthcheck:
      <<: *often
      test: [CMD, redis-cli, -e, -p, "6379", ping]

  osrm:
    profiles: [osrm]
    build: { context: ., target: osrm }
    init: true
    restart: unless-stopped
    command: [osrm-routed, --ip, 0.0.0.0, --port, "5000", map.osrm]
    volumes:
      - roads:/data
    healthcheck:
      <<: *often
      test: [CMD, python, -c, "import socket; socket.create_connection(('127.0.0.1', 5000), 5)"]

volumes:
  database:
  kernels:
  queue:
  roads:
