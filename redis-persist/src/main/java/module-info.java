/** The interfaces through which data is kept on disk. Knows nothing of clients or commands. */
@SuppressWarnings("module") // The module named below is compiled after this one.
module io.aeredis.persist {
    requires io.aeredis.ds;

    exports io.aeredis.persist to
            io.aeredis.server;
}
