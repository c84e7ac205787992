<!-- Many tests make start-up fail on purpose, and assert on the failure. -->
<configuration>
  <logger name="dev.conclave.spring" level="INFO"/>
  <root level="OFF"/>
</configuration>
