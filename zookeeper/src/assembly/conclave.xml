<?xml version="1.0" encoding="UTF-8"?>
<!-- conclave.jar with this engine. It is laid out as offheap's: all but the launcher is in a folder of its own. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>conclave</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>

  <fileSets>
    <fileSet>
      <directory>src/assembly/services</directory>
      <outputDirectory>META-INF/conclave/META-INF/services</outputDirectory>
    </fileSet>
  </fileSets>

  <dependencySets>
    <dependencySet>
      <outputDirectory/>
      <scope>test</scope>
      <useProjectArtifact>false</useProjectArtifact>
      <useStrictFiltering>true</useStrictFiltering>
      <includes>
        <include>dev.conclave:conclave-offheap:jar:tools:*</include>
      </includes>
      <unpack>true</unpack>
      <unpackOptions>
        <includes>
          <include>dev/conclave/offheap/tools/agent/Launcher.class</include>
          <include>dev/conclave/offheap/tools/agent/PayloadLoader.class</include>
        </includes>
      </unpackOptions>
    </dependencySet>
    <dependencySet>
      <outputDirectory>META-INF/conclave</outputDirectory>
      <scope>test</scope>
      <useProjectArtifact>false</useProjectArtifact>
      <useStrictFiltering>true</useStrictFiltering>
      <includes>
        <include>dev.conclave:conclave-offheap:jar:tools:*</include>
        <include>info.picocli:picocli</include>
      </includes>
      <unpack>true</unpack>
      <unpackOptions>
        <excludes>
          <exclude>META-INF/**</exclude>
          <exclude>dev/conclave/offheap/tools/agent/Launcher.class</exclude>
          <exclude>dev/conclave/offheap/tools/agent/PayloadLoader.class</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
    <dependencySet>
      <!-- The engine, and all that it needs at run time but Netty's native libraries. -->
      <outputDirectory>META-INF/conclave</outputDirectory>
      <excludes>
        <exclude>io.netty:netty-tcnative*</exclude>
        <exclude>io.netty:netty-transport-native-epoll</exclude>
      </excludes>
      <unpack>true</unpack>
      <unpackOptions>
        <excludes>
          <exclude>module-info.class</exclude>
          <exclude>META-INF/MANIFEST.MF</exclude>
          <exclude>META-INF/versions/**</exclude>
        </excludes>
      </unpackOptions>
    </dependencySet>
  </dependencySets>
</assembly>
