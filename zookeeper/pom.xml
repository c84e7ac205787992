<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.conclave</groupId>
    <artifactId>conclave-parent</artifactId>
    <version>0.2.0</version>
  </parent>

  <artifactId>conclave-zookeeper</artifactId>
  <name>Conclave for ZooKeeper</name>
  <description>Conclave's engine for several hosts, over a ZooKeeper ensemble.</description>

  <dependencies>
    <dependency>
      <groupId>dev.conclave</groupId>
      <artifactId>conclave-core</artifactId>
    </dependency>
    <dependency>
      <!-- Neighbours prove a death through the host engine, which they use only through the API. -->
      <groupId>dev.conclave</groupId>
      <artifactId>conclave-offheap</artifactId>
    </dependency>
    <dependency>
      <groupId>org.apache.curator</groupId>
      <artifactId>curator-framework</artifactId>
      <version>${curator.version}</version>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-api</artifactId>
    </dependency>

    <!-- These two are only for conclave.jar. The scope keeps them from the engine's code and from its users. -->
    <dependency>
      <groupId>dev.conclave</groupId>
      <artifactId>conclave-offheap</artifactId>
      <version>${project.version}</version>
      <classifier>tools</classifier>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>${picocli.version}</version>
      <scope>test</scope>
    </dependency>

    <dependency>
      <groupId>dev.conclave</groupId>
      <artifactId>conclave-offheap</artifactId>
      <version>${project.version}</version>
      <type>test-jar</type>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.apache.curator</groupId>
      <artifactId>curator-test</artifactId>
      <version>${curator.version}</version>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>com.tngtech.archunit</groupId>
      <artifactId>archunit</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.awaitility</groupId>
      <artifactId>awaitility</artifactId>
      <scope>test</scope>
    </dependency>
    <dependency>
      <groupId>org.slf4j</groupId>
      <artifactId>slf4j-simple</artifactId>
      <scope>test</scope>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <plugin>
        <artifactId>maven-jar-plugin</artifactId>
        <configuration>
          <!-- No descriptor: ZooKeeper's two jars share packages, so they work only on the class path. -->
          <archive>
            <manifestEntries>
              <Automatic-Module-Name>dev.conclave.zookeeper</Automatic-Module-Name>
            </manifestEntries>
          </archive>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-assembly-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-source-plugin</artifactId>
      </plugin>
      <plugin>
        <artifactId>maven-javadoc-plugin</artifactId>
      </plugin>
    </plugins>
  </build>
</project>
