/** The command-line client. Knows nothing of the server. */
module io.aeredis.cli {
    requires io.aeredis.ae;
}
