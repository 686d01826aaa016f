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
  <description>Black-box and differential tests, the benchmark and the soak.</description>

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
    <dependency>
      <groupId>org.testcontainers</groupId>
      <artifactId>testcontainers</artifactId>
      <version>${testcontainers.version}</version>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <!-- Here, since this module is built after all that the archive holds. -->
        <artifactId>maven-assembly-plugin</artifactId>
        <configuration>
          <descriptors>
            <descriptor>../dist/assembly.xml</descriptor>
          </descriptors>
          <outputDirectory>../target</outputDirectory>
          <finalName>aeredis-${project.version}</finalName>
          <appendAssemblyId>false</appendAssemblyId>
          <attach>false</attach>
        </configuration>
        <executions>
          <execution>
            <phase>package</phase>
            <goals>
              <goal>single</goal>
            </goals>
          </execution>
        </executions>
      </plugin>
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
