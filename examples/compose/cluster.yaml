# Three masters, each with a replica:
#   export REDIS_PASSWORD=...
#   docker compose -f examples/compose/cluster.yaml run --rm create
#   docker compose -f examples/compose/cluster.yaml exec node1 redis-cli -c set hello world
# Running "create" starts the nodes, and returns once they are a cluster.
# Nodes send clients to each other by host name, so clients belong on this file's network.
x-node: &node
  build: ../..
  command:
    - sh
    - -c
    - >-
      exec docker-entrypoint.sh --cluster-enabled yes --appendonly yes
      --cluster-announce-hostname "$$(hostname)" --cluster-preferred-endpoint-type hostname
      --requirepass "$$REDISCLI_AUTH" --masterauth "$$REDISCLI_AUTH"
  environment: &password
    REDISCLI_AUTH: ${REDIS_PASSWORD:?choose a password}
  mem_limit: 512m
  healthcheck:
    test: ["CMD-SHELL", "redis-cli ping | grep -q PONG"]
    interval: 5s

# Nodes find each other again by address after a restart, so the addresses are fixed.
services:
  node1:
    <<: *node
    hostname: node1
    volumes: ["data1:/data"]
    networks: {default: {ipv4_address: 172.30.0.11}}
  node2:
    <<: *node
    hostname: node2
    volumes: ["data2:/data"]
    networks: {default: {ipv4_address: 172.30.0.12}}
  node3:
    <<: *node
    hostname: node3
    volumes: ["data3:/data"]
    networks: {default: {ipv4_address: 172.30.0.13}}
  node4:
    <<: *node
    hostname: node4
    volumes: ["data4:/data"]
    networks: {default: {ipv4_address: 172.30.0.14}}
  node5:
    <<: *node
    hostname: node5
    volumes: ["data5:/data"]
    networks: {default: {ipv4_address: 172.30.0.15}}
  node6:
    <<: *node
    hostname: node6
    volumes: ["data6:/data"]
    networks: {default: {ipv4_address: 172.30.0.16}}
  create:
    build: ../..
    environment: *password
    depends_on:
      node1: {condition: service_healthy}
      node2: {condition: service_healthy}
      node3: {condition: service_healthy}
      node4: {condition: service_healthy}
      node5: {condition: service_healthy}
      node6: {condition: service_healthy}
    command:
      - sh
      - -c
      - >-
        redis-cli -h node1 cluster info | grep -q cluster_slots_assigned:16384 ||
        redis-cli --cluster create 172.30.0.11:6379 172.30.0.12:6379 172.30.0.13:6379
        172.30.0.14:6379 172.30.0.15:6379 172.30.0.16:6379 --cluster-replicas 1 --cluster-yes

networks:
  default:
    ipam:
      config: [{subnet: 172.30.0.0/24}]

volumes:
  data1:
  data2:
  data3:
  data4:
  data5:
  data6:
