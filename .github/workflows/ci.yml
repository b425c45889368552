name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  checks:
    name: All checks, on standalone and YARN clusters
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - uses: actions/cache@v4
        with:
          path: ~/.cache/sparkwright
          key: spark-${{ hashFiles('src/server/install.ts', 'test/deployment/hadoop/pom.xml') }}
      - run: bash .ci/run

  docker:
    name: Tests against the Docker cluster
    runs-on: ubuntu-latest
    timeout-minutes: 30
    env:
      COMPOSE_FILE: docker/compose.yaml
      # The tests make their paths below /tmp, so the containers must share that folder.
      SPARK_SHARED_PATH: /tmp
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
          cache: npm
      - uses: actions/setup-java@v4
        with:
          distribution: temurin
          java-version: 17
      - run: npm ci
      - run: |
          token=$(openssl rand -hex 32)
          echo "::add-mask::$token"
          echo "SPARK_CONNECT_AUTHENTICATE_TOKEN=$token" >> "$GITHUB_ENV"
      - run: docker compose up --detach --wait
      - run: npm test
        env:
          SPARK_REMOTE: sc://127.0.0.1:15002/;token=${{ env.SPARK_CONNECT_AUTHENTICATE_TOKEN }}
          SPARKWRIGHT_TEST_SEPARATE_DISK: "1"
      - if: failure()
        run: docker compose logs --tail 200
      - if: always()
        run: docker compose down --volumes
