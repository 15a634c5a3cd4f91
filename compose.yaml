# Replicas behind nginx, with one Redis for the cache and another for rooms.
# `docker compose up --build` serves http://localhost:8080.
services:
  proxy:
    image: nginxinc/nginx-unprivileged:stable-alpine
    ports: ["${PORT:-8080}:8080"]
    volumes: ["./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro"]
    # nginx looks the replicas up once, so it must start after them, and again whenever they are replaced.
    depends_on:
      dashboard: { condition: service_healthy, restart: true }
    restart: unless-stopped

  dashboard:
    build: .
    deploy:
      replicas: ${REPLICAS:-2}
    environment:
      CVDASH_REDIS_URL: redis://redis:6379/0
      CVDASH_ROOMS_URL: redis://rooms:6379/0
      CVDASH_PROXIES: "1"
      # A replica for each core.
      CVDASH_WORKERS: "1"
    read_only: true
    tmpfs: [/tmp]
    cap_drop: [ALL]
    security_opt: ["no-new-privileges:true"]
    restart: unless-stopped

  redis:
    image: redis:7-alpine
    # Only a cache: bounded in bytes, and never saved.
    command: [redis-server, --maxmemory, 256mb, --maxmemory-policy, allkeys-lru, --save, ""]
    restart: unless-stopped

  rooms:
    image: redis:7-alpine
    # It must neither evict a room nor lose an answer, so it logs every write, and refuses writes when it is full.
    command: [redis-server, --maxmemory, 512mb, --maxmemory-policy, noeviction, --appendonly, "yes", --save, ""]
    volumes: ["rooms:/data"]
    restart: unless-stopped

volumes:
  rooms:
