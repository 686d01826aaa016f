package io.aeredis.it;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.LongStream;

/** Stands before a master, and cuts each connection once the master has sent it a chosen number of bytes. */
public final class CuttingProxy implements AutoCloseable {
    private final ServerSocket listener = new ServerSocket(0, 16, InetAddress.getLoopbackAddress());
    private final Queue<Long> budgets = new ConcurrentLinkedQueue<>();
    private final Queue<Socket> sockets = new ConcurrentLinkedQueue<>();
    private final int masterPort;

    public CuttingProxy(int masterPort) throws IOException {
        this.masterPort = masterPort;
        inBackground(this::acceptAll);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** Cuts the present connection, and each of the next after so many bytes. Later ones are left alone. */
    public void cutAfter(LongStream bytes) throws IOException {
        bytes.forEach(budgets::add);
        for (Socket socket : List.copyOf(sockets)) {
            sockets.remove(socket);
            socket.close();
        }
    }

    /** Tells whether the connection that is to stay has been made. */
    public boolean isDone() {
        return budgets.isEmpty();
    }

    @Override
    public void close() throws IOException {
        listener.close();
        cutAfter(LongStream.empty());
    }

    private void acceptAll() throws IOException {
        while (!listener.isClosed()) {
            Socket replica = listener.accept();
            Socket master = new Socket(InetAddress.getLoopbackAddress(), masterPort);
            sockets.addAll(List.of(replica, master));
            Long budget = budgets.peek();
            inBackground(() -> copy(replica, master, null));
            inBackground(() -> copy(master, replica, budget));
        }
    }

    private void copy(Socket from, Socket to, Long budget) throws IOException {
        try (from;
                to) {
            to.setTcpNoDelay(true);
            byte[] part = new byte[8192];
            long left = budget == null ? Long.MAX_VALUE : budget;
            while (left > 0) {
                int count = from.getInputStream().read(part, 0, (int) Math.min(part.length, left));
                if (count < 0) {
                    return;
                }
                to.getOutputStream().write(part, 0, count);
                left -= count;
            }
            budgets.remove();
        }
    }

    private interface Work {
        void run() throws IOException;
    }

    private static void inBackground(Work work) {
        Thread thread = new Thread(() -> {
            try {
                work.run();
            } catch (IOException cut) {
                // One of its sockets has been closed, which is how all of these threads end.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
