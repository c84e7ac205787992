package com.example.shaded;

import com.example.shop.MemoryShop;
import com.example.shop.PlainShop;

/** Runs both shops. Minimizing a jar keeps what its own classes lead to. */
public final class Shops {
    public static void main(String[] args) throws InterruptedException {
        PlainShop.main(args);
        MemoryShop.main(args);
    }
}
