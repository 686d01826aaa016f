package io.aeredis.it.replication;

import static org.junit.jupiter.api.Assertions.assertEquals;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.Installed;
import io.aeredis.it.ServerProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The installed redis-sentinel watches a group of these servers. */
class SentinelFailoverIT {
    @TempDir
    Path folder;

    @Test
    void promotesTheReplicaThatItShouldAndRepointsTheOther() throws IOException {
        Path program = Installed.program("redis-sentinel");
        Workload workload = new Workload(4);
        try (Node master = Node.own("--replica-priority 100");
                Node heir = Node.own("--replica-priority 10");
                Node other = Node.own("--replica-priority 0")) {
            workload.prepare(master);
            for (Node replica : List.of(heir, other)) {
                replica.follow(master.server.port());
                replica.assertCopyOf(master);
            }
            int port = ServerProcess.freePort();
            Process sentinel = start(program, port, master.server.port());
            try {
                Node.await(
                        "Sentinel knows both replicas",
                        () -> ask(port, "REPLICAS").split("master-link-status], Bulk\\[text=ok", -1).length == 3);
                workload.write(master);
                assertEquals(new RespValue.Int(2), master.run("WAIT 2 60000"));
                RespValue digest = master.run("DEBUG DIGEST");
                master.server.process().destroyForcibly();

                Node.await(
                        "Sentinel names the heir",
                        () -> ask(port, "GET-MASTER-ADDR-BY-NAME").contains("text=" + heir.server.port()));
                Node.await(
                        "the other follows it",
                        () -> Files.readString(folder.resolve("log")).contains("+switch-master"));

                // Sentinel closes the clients of the servers that it reconfigures.
                heir.reconnect();
                other.reconnect();
                assertEquals(digest, heir.run("DEBUG DIGEST"));
                workload.write(heir);
                other.assertCopyOf(heir);
                assertEquals(0, heir.count("sync_full"));
            } finally {
                sentinel.destroyForcibly().onExit().join();
            }
        }
    }

    private Process start(Path program, int port, int masterPort) throws IOException {
        Path file = Files.write(
                folder.resolve("sentinel.conf"),
                List.of(
                        "port " + port,
                        "bind 127.0.0.1",
                        "sentinel monitor group 127.0.0.1 " + masterPort + " 1",
                        "sentinel down-after-milliseconds group 2000"));
        return new ProcessBuilder(program.toString(), file.toString())
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
    }

    private static String ask(int port, String subcommand) {
        try (RespClient client = ServerProcess.connect(port)) {
            return client.call("SENTINEL", subcommand, "group").toString();
        } catch (IOException notYet) {
            return "";
        }
    }
}
