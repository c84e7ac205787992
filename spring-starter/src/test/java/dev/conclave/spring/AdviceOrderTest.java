package dev.conclave.spring;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.conclave.Conclave;
import dev.conclave.DomainStatus.HeldLock;
import dev.conclave.FencedLock;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.constraints.Positive;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.aop.Advisor;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.cache.annotation.Cacheable;
import org.springframework.cache.annotation.EnableCaching;
import org.springframework.cache.concurrent.ConcurrentMapCacheManager;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Role;
import org.springframework.core.Ordered;
import org.springframework.scheduling.annotation.Async;
import org.springframework.scheduling.annotation.EnableAsync;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.method.AuthorizationManagerBeforeMethodInterceptor;
import org.springframework.security.core.AuthenticationException;
import org.springframework.transaction.TransactionDefinition;
import org.springframework.transaction.annotation.EnableTransactionManagement;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.transaction.support.AbstractPlatformTransactionManager;
import org.springframework.transaction.support.DefaultTransactionStatus;
import org.springframework.validation.annotation.Validated;
import org.springframework.validation.beanvalidation.MethodValidationPostProcessor;

/** Where Spring's own advice runs. {@code ResilienceOrderTest} covers what only Spring 7 has. */
class AdviceOrderTest extends StarterFixture {
    @Validated
    static class Stock {
        private int computed;

        @Cacheable("stock")
        @Exclusive(value = "stock", waitFor = "0s")
        public int cached() {
            return ++computed;
        }

        @Exclusive(value = "stock", waitFor = "0s")
        public void validated(@Positive int amount) {}

        @PreAuthorize("denyAll()")
        @Exclusive(value = "stock", waitFor = "0s")
        public void secured() {}

        @Async
        @Exclusive("stock")
        public void later(CompletableFuture<Long> token) {
            token.complete(Fencing.token());
        }
    }

    /** Advice that answers in the method's stead is inside the lock if a held lock keeps it from answering. */
    private void assertNeedsTheLock(Stock stock, Consumer<Stock> call) {
        FencedLock lock = rival().lock("stock");
        lock.lock();
        try {
            assertThatExceptionOfType(LockNotAcquiredException.class).isThrownBy(() -> call.accept(stock));
        } finally {
            lock.unlock();
        }
    }

    @EnableCaching
    static class Caching {}

    @Test
    void aCacheIsReadInsideTheLock() {
        Stock stock = start(Stock.class, Caching.class, ConcurrentMapCacheManager.class)
                .getBean(Stock.class);
        assertThat(List.of(stock.cached(), stock.cached())).containsExactly(1, 1);
        assertNeedsTheLock(stock, Stock::cached);
    }

    @Test
    void argumentsAreValidatedInsideTheLock() {
        Stock stock = start(Stock.class, MethodValidationPostProcessor.class).getBean(Stock.class);
        assertThatExceptionOfType(ConstraintViolationException.class).isThrownBy(() -> stock.validated(-1));
        assertNeedsTheLock(stock, held -> held.validated(-1));
    }

    static class Security {
        @Bean
        @Role(BeanDefinition.ROLE_INFRASTRUCTURE)
        static Advisor preAuthorize() {
            return AuthorizationManagerBeforeMethodInterceptor.preAuthorize();
        }
    }

    @Test
    void methodSecurityIsCheckedInsideTheLock() {
        Stock stock = start(Stock.class, Security.class).getBean(Stock.class);
        assertThatThrownBy(stock::secured).isInstanceOfAny(AccessDeniedException.class, AuthenticationException.class);
        assertNeedsTheLock(stock, Stock::secured);
    }

    @EnableAsync
    static class Asynchronous {}

    @Test
    void anAsyncMethodLocksOnTheThreadThatRunsIt() {
        CompletableFuture<Long> token = new CompletableFuture<>();
        start(Stock.class, Asynchronous.class).getBean(Stock.class).later(token);
        assertThat(token).succeedsWithin(PATIENCE);
    }

    @EnableAsync(order = Ordered.HIGHEST_PRECEDENCE)
    static class InnermostAsync {}

    @Test
    void aBeanWhoseAsyncWorkWouldLeaveTheLockIsRefused() {
        assertThatThrownBy(() -> start(InnermostAsync.class, Stock.class))
                .hasMessageContainingAll("Stock.later()", "@EnableAsync");
    }

    @SuppressWarnings("serial")
    static class RecordingTransactions extends AbstractPlatformTransactionManager {
        final List<String> steps = new ArrayList<>();
        private final Conclave conclave;

        RecordingTransactions(Conclave conclave) {
            this.conclave = conclave;
        }

        @Override
        protected Object doGetTransaction() {
            return new Object();
        }

        @Override
        protected void doBegin(Object transaction, TransactionDefinition definition) {
            steps.add("begin "
                    + conclave.status().locks().stream().map(HeldLock::name).toList());
        }

        @Override
        protected void doCommit(DefaultTransactionStatus status) {
            steps.add("commit "
                    + conclave.status().locks().stream().map(HeldLock::name).toList());
        }

        @Override
        protected void doRollback(DefaultTransactionStatus status) {
            steps.add("rollback");
        }
    }

    static class Accounts {
        @Transactional
        @Exclusive("account")
        public void transfer() {}
    }

    @EnableTransactionManagement(order = 0)
    static class EarlyTransactions {}

    @EnableTransactionManagement(order = Ordered.HIGHEST_PRECEDENCE)
    static class OutermostTransactions {}

    @Test
    void aTransactionBeginsAndCommitsInsideTheLock() {
        ApplicationContext context = start(Accounts.class, RecordingTransactions.class, EarlyTransactions.class);
        context.getBean(Accounts.class).transfer();
        assertThat(context.getBean(RecordingTransactions.class).steps)
                .containsExactly("begin [account]", "commit [account]");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aBeanWhoseTransactionWouldCommitOutsideTheLockIsRefused(boolean lazy) {
        var application = application(Accounts.class, RecordingTransactions.class, OutermostTransactions.class);
        assertThatThrownBy(() ->
                        closedLater(application.lazyInitialization(lazy).run()).getBean(Accounts.class))
                .hasMessageContainingAll("Accounts.transfer()", "commit outside");
    }
}
