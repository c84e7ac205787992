<!-- Many tests make start-up fail on purpose, and assert on the failure. -->
<configuration>
  <root level="OFF"/>
</configuration>
