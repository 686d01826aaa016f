/** The event loop, connections and the RESP codec. Knows nothing of keys or commands. */
@SuppressWarnings("module") // The modules named below are compiled after this one.
module io.aeredis.ae {
    requires jdk.net;

    exports io.aeredis.ae to
            io.aeredis.server,
            io.aeredis.cli,
            io.aeredis.it;
    exports io.aeredis.ae.net to
            io.aeredis.server,
            io.aeredis.cli,
            io.aeredis.it;
    exports io.aeredis.ae.resp to
            io.aeredis.server,
            io.aeredis.cli,
            io.aeredis.it;
}
