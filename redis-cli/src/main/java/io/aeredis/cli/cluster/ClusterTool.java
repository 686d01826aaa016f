package io.aeredis.cli.cluster;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.cli.connection.Address;
import io.aeredis.cli.format.Numbers;
import io.aeredis.cli.format.Replies;
import io.aeredis.cli.format.ReplyFormat;
import io.aeredis.cli.io.Abort;
import io.aeredis.cli.io.Console;
import io.aeredis.cli.options.Option;
import io.aeredis.cli.options.Options;
import io.aeredis.cli.options.Usage;
import java.io.IOException;
import java.util.List;

/** Checks the arguments of a --cluster command, and starts it. */
public final class ClusterTool {
    private static final String COMMANDS = """
            Usage: redis-cli --cluster <command> [argument ...] [option ...]
              create <host:port> ...        Make a cluster of empty nodes.
              check <node>                  Look for disagreement, and for open or unserved slots.
              info <node>                   Count each master's keys, slots and replicas.
              fix <node>                    Check, and repair what is found.
              reshard <node>                Move a number of slots to one master.
              rebalance <node>              Even out the slots.
              add-node <host:port> <node>   Add an empty node.
              del-node <node> <id>          Remove a node that has no slots.
              call <node> <command ...>     Run a command on every node.
              set-timeout <node> <millis>   Set and save cluster-node-timeout on every node.
              import <node>                 Move in the keys of the server that --cluster-from names.
              backup <node> <folder>        Fetch a snapshot of every master, and list the nodes.
            <node> is the host:port of any working node of the cluster.

            """;

    private static final int LEAST_NODE_TIMEOUT_MILLIS = 100;

    private final Cluster cluster;
    private final Options options;
    private final Report report;
    private final List<String> arguments;

    private ClusterTool(Options options, Console console) throws IOException {
        this.options = options;
        cluster = new Cluster(options, console);
        report = cluster.report();
        arguments = options.command(console);
    }

    /** Returns the exit status. */
    public static int run(Options options, Console console) throws IOException {
        return new ClusterTool(options, console).run(options.text(Option.CLUSTER)) ? 0 : 1;
    }

    private boolean run(String name) throws IOException {
        switch (name) {
            case "create" ->
                new Creation(cluster)
                        .run(expect(2, Integer.MAX_VALUE).stream()
                                .map(text -> Address.parse(text)
                                        .orElseThrow(() -> new Abort("Invalid address format: " + text)))
                                .toList());
            case "check", "fix" -> {
                printTotals(load());
                return name.equals("fix") ? Check.fix(cluster) : Check.passes(cluster);
            }
            case "info" -> printTotals(load());
            case "reshard" -> new Reshard(load()).run();
            case "rebalance" -> new Rebalance(load()).run();
            case "add-node" -> new Membership(cluster).add(address(expect(2, 2).get(0)), address(arguments.get(1)));
            case "del-node" ->
                new Membership(cluster).remove(address(expect(2, 2).get(0)), arguments.get(1));
            case "call" -> call(address(expect(2, Integer.MAX_VALUE).get(0)), arguments.subList(1, arguments.size()));
            case "set-timeout" -> setTimeout(address(expect(2, 2).get(0)), arguments.get(1));
            case "import" -> new Import(cluster).run(entry());
            case "backup" -> {
                return new Backup(cluster).run(address(expect(2, 2).get(0)), arguments.get(1));
            }
            case "help" -> {
                report.partial(COMMANDS + Usage.options(true));
                return false;
            }

            default -> throw new Abort("Unknown --cluster subcommand");
        }
        return true;
    }

    private Cluster load() {
        cluster.load(entry());
        return cluster;
    }

    private Address entry() {
        return address(String.join(":", expect(1, 2)));
    }

    private static void printTotals(Cluster cluster) {
        Report report = cluster.report();
        long total = 0;
        for (Node master : cluster.masters()) {
            long keys = Replies.number(master.call("DBSIZE"));
            report.line(
                    master + " (" + master.id().substring(0, 8) + "...) -> " + keys + " keys | " + master.slotCount()
                            + " slots | " + cluster.replicasOf(master).size() + " slaves.");
            total += keys;
        }
        report.ok(total + " keys in " + cluster.masters().size() + " masters.");
        report.line(Numbers.average(total, NodeLine.SLOT_COUNT) + " keys per slot on average.");
    }

    private void call(Address entry, List<String> command) {
        cluster.load(entry);
        report.stepBegun("Calling");
        report.line(" " + String.join(" ", command));
        for (Node node : cluster.nodes()) {
            if (!options.has(node.isMaster() ? Option.ONLY_REPLICAS : Option.ONLY_MASTERS)) {
                report.line(node + ": "
                        + node.tryCall(command)
                                .map(ReplyFormat.of(options)::raw)
                                .orElse("Failed!"));
            }
        }
    }

    private void setTimeout(Address entry, String millis) {
        if (!millis.matches("\\d{1,9}") || Integer.parseInt(millis) < LEAST_NODE_TIMEOUT_MILLIS) {
            throw new Abort("Setting a node timeout of less than 100 milliseconds is a bad idea.");
        }
        cluster.load(entry);
        report.step("Reconfiguring node timeout in every cluster node...");
        int failures = 0;
        for (Node node : cluster.nodes()) {
            RespValue set = node.attempt("CONFIG", "SET", "cluster-node-timeout", millis);
            RespValue saved = set instanceof RespValue.Failure ? set : node.attempt("CONFIG", "REWRITE");
            if (saved instanceof RespValue.Failure failure) {
                report.error("ERR setting node-timeout for " + node + ": " + failure.text());
                failures++;
            } else {
                report.warning("*** New timeout set for " + node);
            }
        }
        report.step("New node timeout set. " + (cluster.nodes().size() - failures) + " OK, " + failures + " ERR.");
    }

    private List<String> expect(int least, int most) {
        if (arguments.size() < least || arguments.size() > most) {
            throw new Abort("[ERR] Wrong number of arguments for specified --cluster sub command");
        }
        return arguments;
    }

    private static Address address(String text) {
        return Address.parse(text)
                .filter(address -> address.port() > 0)
                .orElseThrow(() -> new Abort(
                        "[ERR] Invalid arguments: you need to pass either a valid address (ie. 120.0.0.1:7000) or space"
                                + " separated IP and port (ie. 120.0.0.1 7000)"));
    }
}
