package io.aeredis.server.spi;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.log.Log;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** The start and the end of a server. */
public final class Lifecycle {
    /** The steps of a start, in order. A hook stops the start by throwing. */
    public enum Phase {
        CONFIGURE,
        LISTEN,
        LOAD,
        READY
    }

    private final Map<Phase, List<Runnable>> startHooks = new EnumMap<>(Phase.class);
    private final Deque<Runnable> stopHooks = new ArrayDeque<>();
    private final EventLoop loop;
    private final Log log;

    public Lifecycle(EventLoop loop, Log log) {
        this.loop = loop;
        this.log = log;
    }

    public void onStart(Phase phase, Runnable hook) {
        startHooks.computeIfAbsent(phase, unused -> new ArrayList<>()).add(hook);
    }

    /** Adds a hook that releases something. Hooks run last first, also after a start that failed. */
    public void onStop(Runnable hook) {
        stopHooks.addFirst(hook);
    }

    /** Ends the loop after the running command. */
    public void shutDown() {
        log.notice("User requested shutdown...");
        loop.stop();
    }

    public void runStartHooks() {
        startHooks.values().forEach(hooks -> hooks.forEach(Runnable::run));
    }

    public void runStopHooks() {
        while (!stopHooks.isEmpty()) {
            try {
                stopHooks.removeFirst().run();
            } catch (RuntimeException e) {
                log.bug("Failure while stopping", e);
            }
        }
    }
}
