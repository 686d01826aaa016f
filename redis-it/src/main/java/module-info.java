/** The benchmark and the soak, and what the black-box tests share with them. */
module io.aeredis.it {
    requires io.aeredis.ae;
    requires io.aeredis.server;
}
