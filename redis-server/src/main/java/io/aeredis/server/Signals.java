package io.aeredis.server;

import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.List;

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
            Class<?> signalType = Class.forName("sun.misc.Signal");
            Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
            for (String name : List.of("TERM", "INT")) {
                Runnable action = () -> server.signal("SIG" + name);
                InvocationHandler calls = (proxy, method, arguments) -> {
                    action.run();
                    return null;
                };
                signalType
                        .getMethod("handle", signalType, handlerType)
                        .invoke(
                                null,
                                signalType.getConstructor(String.class).newInstance(name),
                                Proxy.newProxyInstance(
                                        Signals.class.getClassLoader(), new Class<?>[] {handlerType}, calls));
            }
        } catch (ReflectiveOperationException e) {
            Runtime.getRuntime().addShutdownHook(new Thread(() -> {
                server.stop();
                // Left alone, the JVM would report the signal as a failure.
                Runtime.getRuntime().halt(server.awaitEnd() ? 0 : 1);
            }));
        }
    }
}
