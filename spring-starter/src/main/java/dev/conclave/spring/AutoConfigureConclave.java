package dev.conclave.spring;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Inherited;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import org.springframework.boot.autoconfigure.ImportAutoConfiguration;
import org.springframework.boot.autoconfigure.aop.AopAutoConfiguration;
import org.springframework.context.annotation.Import;

/**
 * Gives a test slice, such as a {@code @WebMvcTest}, Conclave's beans and guards. Its domain is in memory, whatever
 * engine the application names, and is the context's own unless {@code conclave.engine} is {@code memory://name}.
 */
@Documented
@Inherited
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
@ImportAutoConfiguration({AopAutoConfiguration.class, ConclaveAutoConfiguration.class})
@Import(MemoryEngineOverride.class)
public @interface AutoConfigureConclave {}
