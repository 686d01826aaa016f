package io.aeredis.server.feature.sentinel;

import io.aeredis.ae.Clock;
import io.aeredis.server.client.Reply;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Utf8;
import io.aeredis.server.feature.sentinel.machine.Option;
import io.aeredis.server.feature.sentinel.machine.Sentinel;
import io.aeredis.server.log.LogLevel;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The queue of notification and reconfiguration scripts. One that exits with 1 or is killed runs again, ever later. */
final class Scripts {
    private static final int MAX_QUEUED = 256;
    private static final int MAX_RUNNING = 16;
    private static final int MAX_RUNS = 10;
    private static final int CANNOT_RUN = 2;
    /** Java reports death by a signal as a shell does. */
    private static final int SIGNAL_BASE = 128;

    private static final class Job {
        final List<String> command;
        Process process;
        /** When it was started, or else when it may be. */
        long time;

        int runs;

        Job(List<String> command) {
            this.command = command;
        }

        boolean isRunning() {
            return process != null;
        }
    }

    private final List<Job> jobs = new ArrayList<>();
    private final DataFolder folder;
    private final Clock clock;

    Scripts(DataFolder folder, Clock clock) {
        this.folder = folder;
        this.clock = clock;
    }

    boolean isRunnable(String script) {
        try {
            return Files.isExecutable(locate(script)) && !Files.isDirectory(locate(script));
        } catch (InvalidPathException e) {
            return false;
        }
    }

    int queued() {
        return jobs.size();
    }

    long running() {
        return jobs.stream().filter(Job::isRunning).count();
    }

    void schedule(List<String> command) {
        jobs.add(new Job(command));
        if (jobs.size() > MAX_QUEUED) {
            jobs.stream().filter(job -> !job.isRunning()).findFirst().ifPresent(jobs::remove);
        }
    }

    /** Starting a process holds up the loop, so a tick starts only one. */
    void tick(Sentinel sentinel) {
        jobs.stream().filter(Job::isRunning).toList().forEach(job -> check(job, sentinel));
        if (running() < MAX_RUNNING) {
            jobs.stream()
                    .filter(job -> !job.isRunning() && job.time <= clock.epochMillis())
                    .findFirst()
                    .ifPresent(job -> start(job, sentinel));
        }
    }

    void describe(Reply reply) {
        long now = clock.epochMillis();
        reply.array(jobs.size());
        for (Job job : jobs) {
            reply.map(5);
            reply.field("argv").array(job.command.size());
            job.command.forEach(reply::bulk);
            reply.field("flags").bulk(job.isRunning() ? "running" : "scheduled");
            reply.field("pid").bulk(job.isRunning() ? job.process.pid() : 0);
            reply.field(job.isRunning() ? "run-time" : "run-delay")
                    .bulk(Math.max(0, job.isRunning() ? now - job.time : job.time - now));
            reply.field("retry-num").bulk(job.runs);
        }
    }

    private Path locate(String script) {
        return folder.path().resolve(Utf8.fromWire(script));
    }

    private void start(Job job, Sentinel sentinel) {
        List<String> command =
                new ArrayList<>(job.command.stream().map(Utf8::fromWire).toList());
        command.set(0, locate(job.command.get(0)).toString());
        job.time = clock.epochMillis();
        job.runs++;
        try {
            job.process = new ProcessBuilder(command)
                    .directory(folder.path().toFile())
                    .inheritIO()
                    .start();
        } catch (IOException e) {
            finish(job, CANNOT_RUN, sentinel);
        }
    }

    private void check(Job job, Sentinel sentinel) {
        if (!job.process.isAlive()) {
            finish(job, job.process.exitValue(), sentinel);
        } else if (clock.epochMillis() - job.time > sentinel.options().number(Option.SCRIPT_MAX_RUNTIME)) {
            sentinel.event(LogLevel.WARNING, "-script-timeout", job.command.get(0) + " " + job.process.pid());
            job.process.destroyForcibly();
        }
    }

    private void finish(Job job, int status, Sentinel sentinel) {
        job.process = null;
        boolean killed = status > SIGNAL_BASE;
        if ((killed || status == 1) && job.runs < MAX_RUNS) {
            job.time = clock.epochMillis() + (sentinel.options().number(Option.SCRIPT_RETRY_DELAY) << (job.runs - 1));
            return;
        }
        jobs.remove(job);
        if (status != 0) {
            sentinel.event(
                    LogLevel.WARNING,
                    "-script-error",
                    job.command.get(0) + (killed ? " " + (status - SIGNAL_BASE) + " 0" : " 0 " + status));
        }
    }
}
