package dev.conclave.offheap.place.memory;

import dev.conclave.core.register.CasRegisters;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/** Registers on the heap that take room only where something other than zero was written. */
final class PagedRegisters implements CasRegisters {
    private static final int PAGE_BITS = 7;
    private static final int PAGE_SIZE = 1 << PAGE_BITS;

    private final AtomicReferenceArray<@Nullable AtomicLongArray> pages;

    PagedRegisters(int size) {
        pages = new AtomicReferenceArray<>((size + PAGE_SIZE - 1) >> PAGE_BITS);
    }

    @Override
    public long read(int index) {
        AtomicLongArray page = pages.get(index >> PAGE_BITS);
        return page == null ? 0 : page.get(index % PAGE_SIZE);
    }

    /** Writing zero to an absent page takes effect when the page is seen to be absent, and changes nothing. */
    @Override
    public void write(int index, long value) {
        if (value != 0 || pages.get(index >> PAGE_BITS) != null) {
            pageOf(index).set(index % PAGE_SIZE, value);
        }
    }

    @Override
    public boolean compareAndSet(int index, long expected, long value) {
        return pageOf(index).compareAndSet(index % PAGE_SIZE, expected, value);
    }

    private AtomicLongArray pageOf(int index) {
        int number = index >> PAGE_BITS;
        if (pages.get(number) == null) {
            pages.compareAndSet(number, null, new AtomicLongArray(PAGE_SIZE));
        }
        return Objects.requireNonNull(pages.get(number));
    }
}
