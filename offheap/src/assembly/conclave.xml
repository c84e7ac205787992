<?xml version="1.0" encoding="UTF-8"?>
<!-- conclave.jar. As an agent it joins an application's class path, so all but the launcher is in a folder of its own. -->
<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
          xsi:schemaLocation="http://maven.apache.org/ASSEMBLY/2.2.0 https://maven.apache.org/xsd/assembly-2.2.0.xsd">
  <id>conclave</id>
  <formats>
    <format>jar</format>
  </formats>
  <includeBaseDirectory>false</includeBaseDirectory>

  <fileSets>
    <fileSet>
      <directory>${project.build.outputDirectory}</directory>
      <outputDirectory/>
      <includes>
        <include>dev/conclave/offheap/tools/agent/Launcher.class</include>
        <include>dev/conclave/offheap/tools/agent/PayloadLoader.class</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.build.outputDirectory}</directory>
      <outputDirectory>META-INF/conclave</outputDirectory>
      <excludes>
        <exclude>module-info.class</exclude>
        <exclude>dev/conclave/offheap/tools/agent/Launcher.class</exclude>
        <exclude>dev/conclave/offheap/tools/agent/PayloadLoader.class</exclude>
      </excludes>
    </fileSet>
  </fileSets>

  <files>
    <file>
      <source>src/assembly/org.slf4j.spi.SLF4JServiceProvider</source>
      <outputDirectory>META-INF/conclave/META-INF/services</outputDirectory>
    </file>
  </files>

  <dependencySets>
    <dependencySet>
      <outputDirectory>META-INF/conclave</outputDirectory>
      <useProjectArtifact>false</useProjectArtifact>
      <useStrictFiltering>true</useStrictFiltering>
      <includes>
        <include>dev.conclave:conclave-core</include>
        <include>info.picocli:picocli</include>
        <include>net.openhft:*</include>
        <include>org.slf4j:slf4j-api</include>
      </includes>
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
