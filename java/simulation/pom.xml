<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>org.foreguard</groupId>
    <artifactId>foreguard-parent</artifactId>
    <version>0.1.0</version>
    <relativePath>../../pom.xml</relativePath>
  </parent>

  <artifactId>foreguard-simulation</artifactId>
  <name>Foreguard simulation</name>
  <description>Runs scenarios in closed loop, with the safety filter.</description>

  <dependencies>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-synthesis</artifactId>
    </dependency>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-exchange</artifactId>
    </dependency>
    <dependency>
      <groupId>org.hipparchus</groupId>
      <artifactId>hipparchus-optim</artifactId>
      <version>4.0.2</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>build-helper-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>fixtures</id>
            <phase>generate-test-sources</phase>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
