<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>com.example</groupId>
    <artifactId>shop</artifactId>
    <version>1</version>
  </parent>

  <artifactId>shaded</artifactId>

  <dependencies>
    <dependency>
      <groupId>com.example</groupId>
      <artifactId>plain</artifactId>
      <version>1</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.1</version>
        <executions>
          <execution>
            <!-- With no transformer, another jar's list of engines can take the place of Conclave's. -->
            <id>unlisted</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/unlisted.jar</outputFile>
              <filters>
                <filter>
                  <artifact>dev.conclave:*</artifact>
                  <excludes>
                    <exclude>META-INF/services/**</exclude>
                  </excludes>
                </filter>
              </filters>
            </configuration>
          </execution>
          <execution>
            <!-- With no transformer, the list keeps the old names. -->
            <id>relocated</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/relocated.jar</outputFile>
              <relocations>
                <relocation>
                  <pattern>dev.conclave</pattern>
                  <shadedPattern>com.example.shop.inside</shadedPattern>
                </relocation>
              </relocations>
            </configuration>
          </execution>
          <execution>
            <!-- No class refers to an engine, so only the list keeps them in the jar. -->
            <id>minimized</id>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/minimized.jar</outputFile>
              <minimizeJar>true</minimizeJar>
            </configuration>
          </execution>
        </executions>
      </plugin>
    </plugins>
  </build>
</project>
