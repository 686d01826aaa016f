package io.aeredis.it.soak;

import io.aeredis.ae.resp.RespClient;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.it.soak.Requests.Kind;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The clients, each on a thread of its own. The seed fixes what each sends, but not how they interleave. */
final class Traffic implements AutoCloseable {
    static final String REQUESTS = "requests";
    static final String MESSAGES = "messages in order";
    static final String DROPS = "dropped connections";

    /** What a well-formed request may meet, since other clients change and remove its keys. */
    private static final Pattern EXPECTED_ERROR = Pattern.compile("NOGROUP |BUSYGROUP |UNBLOCKED the stream key"
            + "|ERR (no such key|index out of range|source and destination objects are the same"
            + "|The XGROUP subcommand requires the key to exist)");

    private static final int WRITERS = 3;
    private static final int WAITERS = 3;
    private static final int RARE_ONE_IN = 500;

    private interface Client {
        void run(Random random) throws IOException;
    }

    private final List<Thread> threads = new ArrayList<>();
    private final Findings findings;
    private final Random seeds;
    private volatile boolean running = true;

    Traffic(Node master, Node replica, Random seeds, Findings findings) {
        this.findings = findings;
        this.seeds = seeds;
        List<Kind> mixed =
                Stream.concat(Requests.WRITES.stream(), Requests.READS.stream()).toList();
        for (int i = 0; i < WRITERS; i++) {
            start("writer", random -> converse(master, mixed, 32, random));
        }
        for (int i = 0; i < WAITERS; i++) {
            start("waiter", random -> converse(master, Requests.BLOCKING, 2, random));
        }
        start("reader of the replica", random -> converse(replica, Requests.READS, 4, random));
        start("subscriber", random -> listen(master, random));
        start("dropper", random -> connectAndDrop(master, random));
    }

    /** Returns the kinds of request that never got a reply other than an error. */
    static List<String> neverServed(Findings findings) {
        return Stream.of(Requests.WRITES, Requests.RARE, Requests.READS, Requests.BLOCKING)
                .flatMap(List::stream)
                .map(Kind::text)
                .filter(kind -> findings.countOf(kind) == 0)
                .toList();
    }

    @Override
    public void close() throws IOException {
        running = false;
        Node.await("the clients have ended", () -> threads.stream().noneMatch(Thread::isAlive));
    }

    private void start(String name, Client client) {
        Random random = new Random(seeds.nextLong());
        Thread thread = new Thread(() -> {
            try {
                client.run(random);
            } catch (IOException | RuntimeException e) {
                findings.fault("A " + name + " stopped: " + e);
            }
        });
        thread.setDaemon(true);
        threads.add(thread);
        thread.start();
    }

    /** Sends pipelines. Each ends in an ECHO, which shows a reply too many or too few. */
    private void converse(Node node, List<Kind> kinds, int maxPipeline, Random random) throws IOException {
        record Sent(Kind kind, List<String> words) {}
        Requests requests = new Requests(random);
        boolean writes = kinds.containsAll(Requests.WRITES);
        try (RespClient client = node.process.connect()) {
            client.call("HELLO", random.nextBoolean() ? "2" : "3");
            while (running) {
                List<Sent> pipeline = new ArrayList<>();
                for (int i = random.nextInt(maxPipeline); i >= 0; i--) {
                    Kind kind = requests.pick(writes && random.nextInt(RARE_ONE_IN) == 0 ? Requests.RARE : kinds);
                    for (List<String> words : requests.commands(kind)) {
                        client.send(words);
                        pipeline.add(new Sent(kind, words));
                    }
                }
                String mark = Long.toString(random.nextLong());
                client.send(List.of("ECHO", mark));
                for (Sent sent : pipeline) {
                    judge(node, sent.kind(), sent.words(), client.read());
                }
                expect(new RespValue.Bulk(mark), client.read());
                findings.count(REQUESTS, pipeline.size());
                Node.pause(1);
            }
        }
    }

    private void judge(Node node, Kind kind, List<String> words, RespValue reply) {
        Optional<String> error = errorIn(reply);
        if (error.isEmpty()) {
            boolean timedOut = reply instanceof RespValue.Nil && Requests.BLOCKING.contains(kind);
            findings.count(kind.text(), timedOut ? 0 : 1);
        } else if (!EXPECTED_ERROR.matcher(error.get()).lookingAt()
                && !(node.name().equals(Soak.REPLICA) && error.get().startsWith("LOADING "))) {
            findings.fault(node.name() + " replied " + error.get() + " to " + words);
        }
    }

    private static Optional<String> errorIn(RespValue reply) {
        if (reply instanceof RespValue.Aggregate aggregate) {
            return aggregate.items().stream()
                    .flatMap(item -> errorIn(item).stream())
                    .findFirst();
        }
        return reply instanceof RespValue.Failure failure ? Optional.of(failure.text()) : Optional.empty();
    }

    private void listen(Node master, Random random) throws IOException {
        try (RespClient subscriber = master.process.connect();
                RespClient publisher = master.process.connect()) {
            subscriber.call("SUBSCRIBE", "numbers");
            while (running) {
                List<String> messages =
                        random.longs(10).mapToObj(Long::toString).toList();
                for (String message : messages) {
                    expect(new RespValue.Int(1), publisher.call("PUBLISH", "numbers", message));
                }
                for (String message : messages) {
                    expect(List.of("message", "numbers", message), Node.texts(subscriber.read()));
                }
                findings.count(MESSAGES, messages.size());
                Node.pause(20);
            }
        }
    }

    /** Reads no reply, and goes by a reset or a plain close, sometimes in the middle of a request. */
    private void connectAndDrop(Node master, Random random) throws IOException {
        Requests requests = new Requests(random);
        while (running) {
            try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), master.process.port())) {
                socket.setSoLinger(random.nextBoolean(), 0);
                RespClient client = RespClient.over(socket.getInputStream(), socket.getOutputStream(), socket);
                for (List<String> words : requests.commands(requests.pick(Requests.UNFINISHED))) {
                    client.send(words);
                }
                client.sendRaw(random.nextBoolean() ? "" : "*2\r\n$4\r\nECHO\r\n$100000\r\nunfinished");
                client.flush();
                Node.pause(random.nextInt(40));
            }
            findings.count(DROPS, 1);
        }
    }

    private static void expect(Object expected, Object reply) throws IOException {
        if (!expected.equals(reply)) {
            throw new IOException("expected " + expected + " but got " + reply);
        }
    }
}
