package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.server.feature.sentinel.machine.Environment;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Random;
import java.util.function.BiConsumer;
import java.util.function.BooleanSupplier;

/** Simulated time and TCP. A lost packet arrives late or resets its connection; a partition holds packets back. */
final class Network {
    private static final long RETRANSMIT_MILLIS = 200;

    /** A machine that answers commands. */
    abstract static class Node {
        final String ip;
        final List<Socket> sockets = new ArrayList<>();
        boolean up = true;
        int side;

        Node(String ip) {
            this.ip = ip;
        }

        abstract RespValue answer(List<String> command, Socket socket);

        void kill() {
            up = false;
            List.copyOf(sockets).forEach(Socket::reset);
        }

        abstract void restart();
    }

    /** A connection from a Sentinel to a node. */
    final class Socket implements Environment.Channel {
        private final Node from;
        private final Node to;
        private final Environment.Listener listener;
        private final Deque<Runnable> inFlight = new ArrayDeque<>();
        private boolean broken;
        private boolean closed;
        boolean subscribed;

        Socket(Node from, Node to, Environment.Listener listener) {
            this.from = from;
            this.to = to;
            this.listener = listener;
            from.sockets.add(this);
            to.sockets.add(this);
            transmit(() -> {
                if (to.up) {
                    listener.opened();
                } else {
                    reset();
                }
            });
        }

        @Override
        public void send(List<String> command) {
            observer.accept(from, command);
            transmit(() -> push(to.answer(command, this)));
        }

        void push(RespValue reply) {
            transmit(() -> listener.received(reply));
        }

        @Override
        public String localIp() {
            return from.ip;
        }

        @Override
        public void close() {
            closed = true;
            reset();
        }

        void reset() {
            broken = true;
            from.sockets.remove(this);
            to.sockets.remove(this);
            after(1, () -> {
                if (!closed && from.up) {
                    closed = true;
                    listener.lost();
                }
            });
        }

        private void transmit(Runnable arrival) {
            inFlight.add(arrival);
            after(1 + random.nextInt(maxDelayMillis), this::deliver);
        }

        private void deliver() {
            if (broken) {
                return;
            }
            if (from.side != to.side || random.nextDouble() < loss) {
                after(RETRANSMIT_MILLIS, this::deliver);
            } else if (random.nextDouble() < loss / 20) {
                reset();
            } else {
                inFlight.remove().run();
            }
        }
    }

    private record Event(long time, long order, Runnable action) {}

    final Random random;
    final Map<String, Node> nodes = new LinkedHashMap<>();
    BiConsumer<Node, List<String>> observer = (from, command) -> {};
    int maxDelayMillis = 2;
    double loss;

    private final Queue<Event> events =
            new PriorityQueue<>(Comparator.comparingLong(Event::time).thenComparingLong(Event::order));
    private long now;
    private long scheduled;

    Network(long seed) {
        random = new Random(seed);
    }

    long now() {
        return now;
    }

    void after(long millis, Runnable action) {
        events.add(new Event(now + millis, scheduled++, action));
    }

    void run(long millis) {
        long end = now + millis;
        while (!events.isEmpty() && events.peek().time() <= end) {
            Event event = events.remove();
            now = event.time();
            event.action().run();
        }
        now = end;
    }

    /** Returns whether the condition came true within the limit. */
    boolean runUntil(BooleanSupplier condition, long limitMillis) {
        long end = now + limitMillis;
        while (now < end && !condition.getAsBoolean()) {
            run(50);
        }
        return condition.getAsBoolean();
    }

    void heal() {
        loss = 0;
        maxDelayMillis = 2;
        for (Node node : nodes.values()) {
            node.side = 0;
            if (!node.up) {
                node.restart();
            }
        }
    }
}
