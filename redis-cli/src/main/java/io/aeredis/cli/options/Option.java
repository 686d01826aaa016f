package io.aeredis.cli.options;

/** Every option, in the order of the usage text. */
public enum Option {
    HOST("-h <host>", "127.0.0.1", "Host to connect to."),
    PORT("-p <port>", "6379", "Port to connect to."),
    SOCKET("-s <socket>", "Unix socket, in place of host and port."),
    PASSWORD("-a <password>", "Password (also --pass). REDISCLI_AUTH keeps it out of the process list."),
    USER("--user <name>", "ACL user that the password belongs to."),
    ASK_PASSWORD("--askpass", "Read the password from standard input, unechoed."),
    NO_AUTH_WARNING("--no-auth-warning", "Say nothing about a password on the command line."),
    URI("-u <uri>", "redis://[[user:]password@]host[:port][/database], or rediss:// for TLS."),
    DATABASE("-n <number>", "0", "Database to select."),
    RESP2("-2", "Speak RESP2."),
    RESP3("-3", "Speak RESP3."),
    FOLLOW("-c", "Follow a cluster's MOVED and ASK redirections."),
    TLS("--tls", "Connect with TLS."),
    SNI("--sni <host>", "Server name to send in the TLS handshake."),
    CA_FILE("--cacert <file>", "Trust the authorities in this PEM file, in place of the JDK's."),
    CA_FOLDER("--cacertdir <folder>", "Trust the authorities in this folder."),
    INSECURE("--insecure", "Accept any certificate."),
    CERTIFICATE("--cert <file>", "Client certificate, in PEM."),
    KEY("--key <file>", "Its private key."),
    CIPHERS("--tls-ciphers <list>", "", "Ciphers for TLS 1.2, as an OpenSSL list."),
    CIPHER_SUITES("--tls-ciphersuites <list>", "", "Cipher suites for TLS 1.3."),
    REPEAT("-r <count>", "1", "Run the command so many times; -1 is for ever."),
    INTERVAL("-i <seconds>", "0", "Pause between repeats, scans or reports. May be a fraction."),
    LAST_FROM_INPUT("-x", "Take the last argument from standard input."),
    TAG_FROM_INPUT("-X <tag>", "Replace the argument <tag> with standard input."),
    QUOTED_INPUT("--quoted-input", "Read quotes and escapes in the arguments."),
    FAIL_ON_ERROR("-e", "Exit with status 1 on an error reply."),
    RAW("--raw", "Print replies as they are (the default when output is no terminal)."),
    TYPED("--no-raw", "Print replies with types and quotes."),
    CSV("--csv", "Print replies as comma-separated values."),
    JSON("--json", "Print replies as JSON. Uses RESP3 unless -2 is given."),
    QUOTED_JSON("--quoted-json", "The same in ASCII, with other bytes escaped."),
    ITEM_DELIMITER("-d <text>", "\n", "What separates the items of a raw reply."),
    REPLY_DELIMITER("-D <text>", "\n", "What follows a raw reply."),
    SHOW_PUSHES("--show-pushes <yes|no>", "Print RESP3 push messages (the default on a terminal)."),
    LATENCY("--latency", "Time PING; for one interval, if output is no terminal."),
    LATENCY_HISTORY("--latency-history", "The same, starting afresh every 15 seconds or every interval."),
    LATENCY_DISTRIBUTION("--latency-dist", "Print how the times of PING are spread, every second or every interval."),
    MONOCHROME("--mono", "Do not shade that table."),
    INTRINSIC_LATENCY("--intrinsic-latency <seconds>", "Find the longest stalls of this machine. Needs no server."),
    LRU_TEST("--lru-test <keys>", "Write and read so many keys, some far more often, and print the hit rate."),
    REPLICA("--replica", "Print the commands that the server sends to a replica."),
    RDB("--rdb <file>", "Fetch a snapshot; - is standard output."),
    FUNCTIONS_RDB("--functions-rdb <file>", "Fetch a snapshot of the functions alone."),
    PIPE("--pipe", "Send standard input to the server as it is, and count the replies."),
    PIPE_TIMEOUT("--pipe-timeout <seconds>", "30", "Give up when the last replies stall so long; 0 is never."),
    BIG_KEYS("--bigkeys", "Find the keys with the most elements."),
    MEMORY_KEYS("--memkeys", "Find the keys that take the most memory."),
    MEMORY_SAMPLES("--memkeys-samples <count>", "0", "The same, sampling so many elements of each."),
    HOT_KEYS("--hotkeys", "Find the most used keys. Needs an LFU maxmemory-policy."),
    STAT("--stat", "Print a line of statistics every second or every interval."),
    SCAN("--scan", "List the keys."),
    PATTERN("--pattern <glob>", "*", "Scan only the keys that match."),
    QUOTED_PATTERN("--quoted-pattern <glob>", "The same, with quotes and escapes."),
    COUNT("--count <count>", "10", "Keys to ask for in each SCAN."),
    EVAL("--eval <file>", "Run a Lua script. The arguments are: key ... , argument ..."),
    HINT("--test_hint <line>", "Print the hint that the prompt shows for a line."),
    HINT_FILE("--test_hint_file <file>", "Check the hints in a file of quoted pairs: line, hint."),
    CLUSTER("--cluster <command>", "Manage a cluster; see --cluster help."),
    YES("--cluster-yes", "Do not ask before going ahead (also REDISCLI_CLUSTER_YES=1)."),
    REPLICAS("--cluster-replicas <count>", "0", "create: replicas for each master."),
    AS_REPLICA("--cluster-slave", "add-node: add it as a replica."),
    MASTER_ID("--cluster-master-id <id>", "add-node: of this master, not of the one with the fewest."),
    FROM("--cluster-from <source>", "reshard: the masters that give slots, as id,... or all. import: host:port."),
    FROM_USER("--cluster-from-user <name>", "import: the user at the source."),
    FROM_PASSWORD("--cluster-from-pass <password>", "import: the password at the source."),
    FROM_ASK_PASSWORD("--cluster-from-askpass", "import: read that from standard input, unechoed."),
    COPY("--cluster-copy", "import: leave the keys on the source too."),
    TO("--cluster-to <id>", "reshard: the master that takes them."),
    SLOTS("--cluster-slots <count>", "0", "reshard: how many."),
    WEIGHT("--cluster-weight <id=weight ...>", "rebalance: shares other than 1."),
    USE_EMPTY("--cluster-use-empty-masters", "rebalance: include masters without slots."),
    THRESHOLD("--cluster-threshold <percent>", "2", "rebalance: the imbalance to put up with."),
    SIMULATE("--cluster-simulate", "rebalance: only print the moves."),
    MIGRATE_TIMEOUT("--cluster-timeout <millis>", "60000", "Timeout of each MIGRATE."),
    MIGRATE_BATCH("--cluster-pipeline <count>", "10", "Keys in each MIGRATE."),
    REPLACE("--cluster-replace", "Overwrite keys that the receiving master has already."),
    SEARCH_OWNERS("--cluster-search-multiple-owners", "check, fix: look for slots with keys on several masters."),
    DESPITE_UNREACHABLE("--cluster-fix-with-unreachable-masters", "fix: give away the slots of masters that are down."),
    ONLY_MASTERS("--cluster-only-masters", "call: leave out replicas."),
    ONLY_REPLICAS("--cluster-only-replicas", "call: leave out masters."),
    VERBOSE("--verbose", "Say more."),
    VERSION("--version", "Print the version (also -v)."),
    HELP("--help", "Print this text.");

    private final String synopsis;
    private final String fallback;
    private final String summary;

    Option(String synopsis, String summary) {
        this(synopsis, null, summary);
    }

    Option(String synopsis, String fallback, String summary) {
        this.synopsis = synopsis;
        this.fallback = fallback;
        this.summary = summary;
    }

    /** Returns null for an unknown one. */
    static Option spelled(String word) {
        String spelling = switch (word) {
            case "--pass" -> "-a";
            case "--slave" -> "--replica";
            case "-v" -> "--version";
            default -> word;
        };
        for (Option option : values()) {
            if (option.spelling().equals(spelling)) {
                return option;
            }
        }
        return null;
    }

    String spelling() {
        return takesValue() ? synopsis.substring(0, synopsis.indexOf(' ')) : synopsis;
    }

    boolean takesValue() {
        return synopsis.indexOf(' ') >= 0;
    }

    String synopsis() {
        return synopsis;
    }

    String fallback() {
        return fallback;
    }

    String summary() {
        return summary;
    }
}
