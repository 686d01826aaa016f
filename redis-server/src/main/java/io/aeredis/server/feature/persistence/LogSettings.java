package io.aeredis.server.feature.persistence;

import io.aeredis.persist.LogFormat;
import io.aeredis.persist.LogWriter;
import io.aeredis.server.config.Config;
import io.aeredis.server.config.DataFolder;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;

/** The settings of the append-only log. */
final class LogSettings {
    /** When the log is synced. */
    enum Sync {
        EVERYSEC,
        ALWAYS,
        NO
    }

    final Setting<Boolean> enabled;
    final Setting<Sync> sync;
    final Setting<Boolean> skipsSyncDuringSnapshot;
    final Setting<Long> rewritePercentage;
    final Setting<Long> rewriteMinBytes;
    final Setting<Boolean> baseIsSnapshot;
    final Setting<Boolean> loadsTruncated;
    final Setting<Boolean> keepsHistory;
    private final Setting<Boolean> marksTime;
    private final Setting<String> fileName;
    private final Setting<String> folderName;

    LogSettings(Config config) {
        enabled = config.setting("appendonly", SettingTypes.yesNo(), "no")
                .fixedWhileLoading()
                .describedAs(
                        "Whether every write is logged, and the log is loaded at the start in place of the snapshot.");
        fileName = config.setting(
                        "appendfilename", SnapshotFiles.plainName("appendfilename", "filename"), "appendonly.aof")
                .immutable()
                .describedAs("How the names of the log's files start.");
        folderName = config.setting(
                        "appenddirname", SnapshotFiles.plainName("appenddirname", "dirname"), "appendonlydir")
                .immutable()
                .describedAs("The folder, inside dir, that holds the log's files.");
        sync = config.setting("appendfsync", SettingTypes.oneOf(Sync.class), "everysec")
                .describedAs("When the log is synced: each second, before each reply, or when the system sees fit.");
        skipsSyncDuringSnapshot = config.setting("no-appendfsync-on-rewrite", SettingTypes.yesNo(), "no")
                .describedAs("Whether the log goes unsynced while a save or a rewrite runs.");
        rewritePercentage = config.setting(
                        "auto-aof-rewrite-percentage", SettingTypes.integer(0, Integer.MAX_VALUE), "100")
                .describedAs("The growth since the last rewrite at which the log is rewritten; 0 for never.");
        rewriteMinBytes = config.setting("auto-aof-rewrite-min-size", SettingTypes.memory(0, Long.MAX_VALUE), "64mb")
                .describedAs("A log up to this size is not rewritten unasked.");
        baseIsSnapshot = config.setting("aof-use-rdb-preamble", SettingTypes.yesNo(), "yes")
                .describedAs("Whether a rewrite writes a snapshot, and not commands.");
        marksTime = config.setting("aof-timestamp-enabled", SettingTypes.yesNo(), "no")
                .describedAs("Whether the log records the time, so that redis-check-aof can cut it back to a moment.");
        loadsTruncated = config.setting("aof-load-truncated", SettingTypes.yesNo(), "yes")
                .describedAs("Whether an incomplete last command is cut off at the start. If not, it stops the start.");
        keepsHistory = config.setting("aof-disable-auto-gc", SettingTypes.yesNo(), "no")
                .hidden()
                .describedAs("Whether the files that a rewrite has replaced are kept.");
    }

    LogFormat.Place placeIn(DataFolder folder) {
        return new LogFormat.Place(folder.path(), folderName.get(), fileName.get());
    }

    /** Returns the time that the log is to record for a moment. */
    long timeMark(long epochMillis) {
        return marksTime.get() ? epochMillis / 1000 : LogWriter.NO_TIME;
    }
}
