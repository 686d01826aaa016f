package io.aeredis.server.spi;

import io.aeredis.ae.EventLoop;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.log.Log;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Predicate;

/** The start and the end of a server. */
public final class Lifecycle {
    /** The steps of a start, in order. A hook stops the start by throwing. */
    public enum Phase {
        /** All features are installed, and nothing relies on the set of commands yet. */
        ASSEMBLE,
        CONFIGURE,
        LISTEN,
        LOAD,
        READY
    }

    /** What a shutdown may have to wait for. Its owner calls {@link #finishShutdown} when the wait is over. */
    public interface Delay {
        /** Returns false if there is no need to wait. */
        boolean begin();

        /** The shutdown goes ahead, whether or not it has waited. */
        void end();

        /** The server goes on after all. */
        void cancel();
    }

    private final Map<Phase, List<Runnable>> startHooks = new EnumMap<>(Phase.class);
    private final Deque<Runnable> stopHooks = new ArrayDeque<>();
    private final List<Predicate<ShutdownOptions>> shutdownSteps = new ArrayList<>();
    private final Map<String, Setting<ShutdownOptions>> bySignal = new HashMap<>();
    private final AtomicReference<String> pendingSignal = new AtomicReference<>();
    private final EventLoop loop;
    private final Log log;
    private volatile boolean insisted;
    private volatile boolean closing;
    private final List<Runnable> cancelHooks = new ArrayList<>();
    private Optional<Delay> delay = Optional.empty();
    /** The options of a shutdown that is waiting, or null. */
    private ShutdownOptions delayed;

    private boolean signalled;
    private boolean started;

    public Lifecycle(EventLoop loop, Config config, Log log) {
        this.loop = loop;
        this.log = log;
        SettingType<ShutdownOptions> type = SettingType.ofWords(
                "default, or some of save, nosave, now, force", ShutdownOptions::parseSetting, ShutdownOptions::words);
        for (String signal : List.of("SIGTERM", "SIGINT")) {
            bySignal.put(
                    signal,
                    config.setting("shutdown-on-" + signal.toLowerCase(Locale.ROOT), type, "default")
                            .describedAs("The options of SHUTDOWN with which " + signal + " stops the server."));
        }
    }

    /** Adds a hook. One for a start that is over, as for a module that is loaded later, runs at once. */
    public void onStart(Phase phase, Runnable hook) {
        if (started) {
            hook.run();
            return;
        }
        startHooks.computeIfAbsent(phase, unused -> new ArrayList<>()).add(hook);
    }

    /** Adds a hook that releases something. Hooks run last first, also after a start that failed. */
    public void onStop(Runnable hook) {
        stopHooks.addFirst(hook);
    }

    /** Adds a step that must succeed, or the server does not shut down. */
    public void beforeShutdown(Predicate<ShutdownOptions> step) {
        shutdownSteps.add(step);
    }

    public void setShutdownDelay(Delay wait) {
        delay = Optional.of(wait);
    }

    /** Adds a hook for when a shutdown has failed or has been aborted. */
    public void onShutdownCancelled(Runnable hook) {
        cancelHooks.add(hook);
    }

    /** Ends the loop after the running command or a {@link Delay}, unless a step fails. Returns false if one has. */
    public boolean shutDown(ShutdownOptions options) {
        log.notice("User requested shutdown...");
        boolean waits = !options.now()
                && !insisted
                && (delayed != null || delay.filter(Delay::begin).isPresent());
        delayed = options;
        return waits || finishShutdown();
    }

    public boolean isShutdownDelayed() {
        return delayed != null;
    }

    /** Ends the loop without saving, as a failure. */
    public void abandon() {
        insisted = true;
        loop.stop();
    }

    /** Goes ahead with the shutdown that was asked for. Returns whether the loop will end. */
    public boolean finishShutdown() {
        ShutdownOptions options = delayed;
        delayed = null;
        delay.ifPresent(Delay::end);
        boolean prepared = shutdownSteps.stream().allMatch(step -> step.test(options)) || insisted;
        if (prepared) {
            loop.stop();
        } else {
            log.warning("Errors trying to shut down the server. Check the logs for more information.");
            cancelShutdown();
        }
        return prepared;
    }

    /** Notes "SIGTERM" or "SIGINT", from any thread. A SIGINT while another signal is being handled insists. */
    public void signal(String name) {
        if (!pendingSignal.compareAndSet(null, name) && name.equals("SIGINT")) {
            insisted = true;
        }
    }

    /** Asks, from any thread, for a shutdown that goes ahead even if saving fails. */
    public void close() {
        closing = true;
        loop.execute(() -> shutDown(new ShutdownOptions(Optional.empty(), true)));
    }

    public boolean isClosing() {
        return closing;
    }

    /** Tells long work that a shutdown waits for it. */
    public boolean isEndWanted() {
        return closing || pendingSignal.get() != null;
    }

    /** Tells whether the shutdown under way comes from a signal, whose sender hears of no refusal. */
    public boolean isSignalled() {
        return signalled;
    }

    /** Shuts down if a signal has come. */
    public void handleSignal() {
        String name = pendingSignal.get();
        if (name != null) {
            log.warning("Received " + name + " scheduling shutdown...");
            insisted |= delayed != null && name.equals("SIGINT");
            signalled = true;
            shutDown(bySignal.get(name).get());
            pendingSignal.set(null);
        }
    }

    /** Forgets a signal that has yet to be handled or a shutdown that waits, and tells whether there was one. */
    public boolean abortShutdown() {
        boolean wasPending = pendingSignal.getAndSet(null) != null || delayed != null;
        if (wasPending) {
            cancelShutdown();
            insisted = false;
            log.notice("Shutdown manually aborted.");
        }
        return wasPending;
    }

    /** Tells whether the user wants the end now, without waiting for a last save. */
    public boolean isInsisted() {
        return insisted;
    }

    public void runStartHooks() {
        startHooks.values().forEach(hooks -> hooks.forEach(Runnable::run));
        startHooks.clear();
        started = true;
    }

    /** Runs the stop hooks of a module that is being unloaded, and drops its others. */
    public void forget(Predicate<Object> belongs) {
        shutdownSteps.removeIf(belongs);
        List<Runnable> due = stopHooks.stream().filter(belongs).toList();
        stopHooks.removeAll(due);
        due.forEach(this::runStopHook);
    }

    public void runStopHooks() {
        while (!stopHooks.isEmpty()) {
            runStopHook(stopHooks.removeFirst());
        }
    }

    private void runStopHook(Runnable hook) {
        try {
            hook.run();
        } catch (RuntimeException e) {
            log.bug("Failure while stopping", e);
        }
    }

    private void cancelShutdown() {
        delayed = null;
        signalled = false;
        delay.ifPresent(Delay::cancel);
        cancelHooks.forEach(Runnable::run);
    }
}
