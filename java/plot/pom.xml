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

  <artifactId>foreguard-plot</artifactId>
  <name>Foreguard plot</name>
  <description>Draws tables and simulated runs.</description>

  <dependencies>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-simulation</artifactId>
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
      <groupId>org.jspecify</groupId>
      <artifactId>jspecify</artifactId>
    </dependency>
    <dependency>
      <groupId>org.jfree</groupId>
      <artifactId>jfreechart</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.xmlgraphics</groupId>
      <artifactId>batik-svggen</artifactId>
      <version>1.20</version>
    </dependency>
    <!-- The DejaVu fonts, so that plots look the same on a machine that has none. -->
    <dependency>
      <groupId>net.sf.jasperreports</groupId>
      <artifactId>jasperreports-fonts</artifactId>
      <version>7.0.6</version>
      <scope>runtime</scope>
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
