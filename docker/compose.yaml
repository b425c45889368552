# A standalone Spark cluster with a Connect server at sc://127.0.0.1:15002. See docs/deployment.md.
name: sparkwright

x-spark: &spark
  image: apache/spark:${SPARK_VERSION:-4.2.0}
  volumes:
    # The containers share this folder with each other, but not with the client.
    - shared:${SPARK_SHARED_PATH:-/opt/spark/work-dir}
    - ../spark-conf:/opt/presets:ro

services:
  master:
    <<: *spark
    hostname: master
    command:
      - /opt/spark/bin/spark-class
      - org.apache.spark.deploy.master.Master
      - --host
      - master
    environment:
      SPARK_MASTER_OPTS: -Dspark.master.rest.enabled=false -Dspark.ui.killEnabled=false
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/master/7077"]
      interval: 2s
      retries: 60

  worker:
    <<: *spark
    command:
      - /opt/spark/bin/spark-class
      - org.apache.spark.deploy.worker.Worker
      - spark://master:7077
    environment:
      SPARK_WORKER_CORES: ${SPARK_WORKER_CORES:-1}
      SPARK_WORKER_MEMORY: ${SPARK_WORKER_MEMORY:-2g}
      SPARK_WORKER_DIR: /var/tmp/spark-worker
    deploy:
      replicas: ${SPARK_WORKERS:-2}
    depends_on:
      master:
        condition: service_healthy

  connect:
    <<: *spark
    hostname: connect
    # The server listens on the containers' own network. Only this machine's loopback leads there.
    command:
      - /opt/spark/bin/spark-submit
      - --master=spark://master:7077
      - --properties-file=/opt/presets/${SPARK_PRESET:-speed}.conf
      - --executor-memory=${SPARK_WORKER_MEMORY:-2g}
      - --driver-memory=${SPARK_DRIVER_MEMORY:-2g}
      - --conf=spark.ui.enabled=false
      - --conf=spark.driver.host=connect
      - --conf=spark.driver.extraJavaOptions=-Xss4m
      - --conf=spark.sql.shuffle.partitions=${SPARK_SHUFFLE_PARTITIONS:-2}
      - --class=org.apache.spark.sql.connect.service.SparkConnectServer
      - spark-internal
    environment:
      SPARK_CONNECT_AUTHENTICATE_TOKEN: ${SPARK_CONNECT_AUTHENTICATE_TOKEN:?set it to a random secret}
    ports:
      - 127.0.0.1:15002:15002
    healthcheck:
      test: [CMD, bash, -c, ": </dev/tcp/127.0.0.1/15002"]
      interval: 2s
      retries: 90
    depends_on:
      - worker

volumes:
  shared:
