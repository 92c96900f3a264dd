x-knapgraph: &knapgraph
  build: .
  environment:
    KNAPGRAPH_REDIS_URL: redis://redis:6379
  depends_on: [redis]
  read_only: true
  cap_drop: [ALL]
  cpus: 2
  mem_limit: 2g
  stop_grace_period: 20s
  restart: unless-stopped

services:
  api:
    <<: *knapgraph
    ports: ['127.0.0.1:3000:3000']

  worker:
    <<: *knapgraph
    command: worker
    deploy:
      replicas: 2

  redis:
    image: redis:7-alpine
    command: redis-server --appendonly yes --appendfsync always --maxmemory 1gb --maxmemory-policy noeviction
    volumes: [jobs:/data]
    restart: unless-stopped

volumes:
  jobs:
