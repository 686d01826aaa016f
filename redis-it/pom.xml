<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>io.aeredis</groupId>
    <artifactId>aeredis</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>redis-it</artifactId>
  <description>Black-box and differential tests, and the benchmark.</description>

  <dependencies>
    <dependency>
      <groupId>io.aeredis</groupId>
      <artifactId>redis-ae</artifactId>
    </dependency>
    <dependency>
      <groupId>io.aeredis</groupId>
      <artifactId>redis-server</artifactId>
    </dependency>
    <dependency>
      <groupId>io.aeredis</groupId>
      <artifactId>redis-cli</artifactId>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <configuration>
          <systemPropertyVariables>
            <aeredis.home>${project.basedir}/..</aeredis.home>
          </systemPropertyVariables>
        </configuration>
        <executions>
          <execution>
            <goals>
              <goal>integration-test</goal>
              <goal>verify</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
