/** The benchmark, and what the black-box tests share with it. */
module io.aeredis.it {
    requires io.aeredis.ae;
    requires io.aeredis.server;
}
