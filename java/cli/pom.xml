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

  <artifactId>foreguard-cli</artifactId>
  <name>Foreguard command line</name>
  <description>The foreguard command: synthesis, checks, simulation and plots.</description>

  <dependencies>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-synthesis</artifactId>
    </dependency>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-spark</artifactId>
    </dependency>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-robot</artifactId>
    </dependency>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-exchange</artifactId>
    </dependency>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-simulation</artifactId>
    </dependency>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-plot</artifactId>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
    </dependency>
    <dependency>
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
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
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>libraries-for-the-launcher</id>
            <phase>package</phase>
            <goals>
              <goal>copy-dependencies</goal>
            </goals>
            <configuration>
              <includeScope>runtime</includeScope>
              <outputDirectory>${project.build.directory}/lib</outputDirectory>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
