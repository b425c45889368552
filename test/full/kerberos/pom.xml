<?xml version="1.0" encoding="UTF-8"?>
<!-- Hadoop's own key distribution centre for tests. -->
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <groupId>sparkwright</groupId>
  <artifactId>test-kerberos</artifactId>
  <version>1</version>
  <packaging>pom</packaging>

  <dependencies>
    <dependency>
      <groupId>org.apache.hadoop</groupId>
      <artifactId>hadoop-minikdc</artifactId>
      <version>3.5.0</version>
    </dependency>
  </dependencies>
</project>
