module com.example.shop {
    requires dev.conclave;
}
