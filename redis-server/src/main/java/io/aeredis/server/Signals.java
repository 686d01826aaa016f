package io.aeredis.server;

import java.io.File;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;

/** Turns SIGTERM and SIGINT into a request to shut down. */
final class Signals {
    private Signals() {}

    /**
     * The JVM's own handling ends the process whatever happens, and a server whose last save fails must be able to go
     * on. Only {@code sun.misc.Signal} allows that. It is reached by reflection, so that a runtime without it still
     * works.
     */
    static void forwardTo(ServerThread server) {
        try {
            handle("TERM", () -> server.signal("SIGTERM"));
            handle("INT", () -> server.signal("SIGINT"));
            if (File.separatorChar == '/') {
                // As Redis does, the server outlives its terminal.
                handle("HUP", () -> {});
            }
        } catch (ReflectiveOperationException e) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                server.stop();
                // Left alone, the JVM would report the signal as a failure.
                Runtime.getRuntime().halt(server.awaitEnd() ? 0 : 1);
            }));
        }
    }

    private static void handle(String name, Runnable action) throws ReflectiveOperationException {
        Class<?> signalType = Class.forName("sun.misc.Signal");
        Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
        InvocationHandler calls = (proxy, method, arguments) -> {
            action.run();
            return null;
        };
        signalType
                .getMethod("handle", signalType, handlerType)
                .invoke(
                        null,
                        signalType.getConstructor(String.class).newInstance(name),
                        Proxy.newProxyInstance(Signals.class.getClassLoader(), new Class<?>[] {handlerType}, calls));
    }
}
