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

  <artifactId>foreguard-spark</artifactId>
  <name>Foreguard for Spark</name>
  <description>Spreads synthesis over an Apache Spark cluster.</description>

  <properties>
    <test.jvm.options>-Dlog4j2.configurationFile=classpath:foreguard/spark/quiet-log4j2.properties</test.jvm.options>
  </properties>

  <dependencies>
    <dependency>
      <groupId>org.foreguard</groupId>
      <artifactId>foreguard-synthesis</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.spark</groupId>
      <artifactId>spark-core_2.13</artifactId>
      <version>4.3.0</version>
      <scope>provided</scope>
      <exclusions>
        <!-- 70 MB, for the history server and the shuffle service. -->
        <exclusion>
          <groupId>org.rocksdb</groupId>
          <artifactId>rocksdbjni</artifactId>
        </exclusion>
      </exclusions>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Spark's jars cannot be modules, as Maven warns. At run time, SparkCluster adds the same edge. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <executions>
          <execution>
            <id>default-compile</id>
            <configuration>
              <compilerArgs combine.children="append">
                <arg>--add-reads=foreguard.spark=ALL-UNNAMED</arg>
              </compilerArgs>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
        <configuration>
          <additionalOptions>--add-reads=foreguard.spark=ALL-UNNAMED</additionalOptions>
        </configuration>
      </plugin>
      <!-- The launcher adds these jars to the class path only when it is asked for Spark. -->
      <plugin>
        <artifactId>maven-dependency-plugin</artifactId>
        <executions>
          <execution>
            <id>spark-class-path</id>
            <phase>package</phase>
            <goals>
              <goal>build-classpath</goal>
            </goals>
            <configuration>
              <includeScope>provided</includeScope>
              <outputFile>${project.build.directory}/spark-classpath.txt</outputFile>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>submit-jar</id>
      <activation>
        <property>
          <name>!foreguard.quick</name>
        </property>
      </activation>
      <build>
        <plugins>
          <plugin>
            <artifactId>maven-shade-plugin</artifactId>
            <executions>
              <execution>
                <goals>
                  <goal>shade</goal>
                </goals>
                <configuration>
                  <shadedArtifactAttached>true</shadedArtifactAttached>
                  <shadedClassifierName>submit</shadedClassifierName>
                  <createDependencyReducedPom>false</createDependencyReducedPom>
                  <!-- Spark's distribution has an older release of this library, which would win. -->
                  <relocations>
                    <relocation>
                      <pattern>org.snakeyaml.engine</pattern>
                      <shadedPattern>foreguard.spark.internal.yaml</shadedPattern>
                    </relocation>
                  </relocations>
                  <filters>
                    <filter>
                      <artifact>*:*</artifact>
                      <excludes>
                        <exclude>**/module-info.class</exclude>
                        <exclude>META-INF/MANIFEST.MF</exclude>
                      </excludes>
                    </filter>
                    <filter>
                      <artifact>org.foreguard:foreguard-runtime</artifact>
                      <excludes>
                        <exclude>META-INF/LICENSE</exclude>
                      </excludes>
                    </filter>
                    <filter>
                      <artifact>org.foreguard:foreguard-synthesis</artifact>
                      <excludes>
                        <exclude>META-INF/LICENSE</exclude>
                      </excludes>
                    </filter>
                  </filters>
                  <transformers>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                      <mainClass>foreguard.spark.submit.Submit</mainClass>
                    </transformer>
                    <transformer implementation="org.apache.maven.plugins.shade.resource.IncludeResourceTransformer">
                      <resource>META-INF/licenses/TwelveMonkeys.txt</resource>
                      <file>${project.basedir}/../distribution/src/main/licenses/TwelveMonkeys.txt</file>
                    </transformer>
                  </transformers>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <!-- The cluster tests need the packaged jar. -->
          <plugin>
            <artifactId>maven-failsafe-plugin</artifactId>
            <version>3.5.4</version>
            <executions>
              <execution>
                <goals>
                  <goal>integration-test</goal>
                  <goal>verify</goal>
                </goals>
                <configuration>
                  <useModulePath>false</useModulePath>
                  <properties>
                    <configurationParameters>jqwik.database=</configurationParameters>
                  </properties>
                  <argLine>--enable-native-access=ALL-UNNAMED -XX:+UseSerialGC -XX:TieredStopAtLevel=1</argLine>
                  <environmentVariables>
                    <SPARK_LOCAL_IP>127.0.0.1</SPARK_LOCAL_IP>
                  </environmentVariables>
                  <systemPropertyVariables>
                    <spark-class-path>${project.build.directory}/spark-classpath.txt</spark-class-path>
                    <submit-jar>${project.build.directory}/${project.build.finalName}-submit.jar</submit-jar>
                  </systemPropertyVariables>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
  </profiles>
</project>
