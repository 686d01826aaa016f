package io.aeredis.server.feature.latency;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.ds.number.Doubles;
import io.aeredis.server.client.Reply;
import io.aeredis.server.command.Call;
import io.aeredis.server.command.Command;
import io.aeredis.server.command.CommandTable;
import io.aeredis.server.command.Histogram;
import io.aeredis.server.config.ConfigException;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingType;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.info.Info;
import io.aeredis.server.spi.FeatureContext;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;

/** Shows how the times of each command are spread: LATENCY HISTOGRAM, and the latencystats of INFO. */
final class Distributions {
    private static final long FIRST_BOUND_NANOS = 1024;

    private final CommandTable table;
    private final Setting<Boolean> tracking;
    private final Setting<List<Double>> percentiles;

    Distributions(FeatureContext context) {
        table = context.dispatcher().commands();
        tracking = context.config()
                .setting("latency-tracking", SettingTypes.yesNo(), "yes")
                .describedAs("Whether each command's times are counted in a histogram.")
                .watch(context.dispatcher().times()::setKeepsHistograms);
        SettingType<List<Double>> type = SettingType.ofWords(
                "numbers, 0 to 100",
                words -> words.stream().map(Distributions::parsePercent).toList(),
                values -> values.stream().map(Distributions::spell).collect(Collectors.joining(" ")));
        percentiles = context.config()
                .setting("latency-tracking-info-percentiles", type, "50 99 99.9")
                .describedAs("The percentiles that INFO latencystats shows.");
        context.info().add("latencystats", this::describe);
    }

    void histogram(Call call) {
        Set<String> names = new HashSet<>();
        call.args().texts(2).forEach(name -> names.add(name.toLowerCase(Locale.ROOT)));
        List<Command> commands = table.counted().stream()
                .filter(command -> command.stats().histogram().isPresent())
                .filter(command -> names.isEmpty()
                        || names.contains(command.name())
                        || names.contains(command.name().split("\\|", 2)[0]))
                .toList();
        call.reply().map(commands.size());
        for (Command command : commands) {
            write(
                    call.reply().field(command.name()),
                    command.stats().histogram().orElseThrow());
        }
    }

    /** Writes cumulative counts at bounds that double, leaving out those that add nothing. */
    private static void write(Reply reply, Histogram histogram) {
        long calls = histogram.count();
        reply.map(2);
        reply.field("calls").integer(calls);
        long mark = reply.field("histogram_usec").begin();
        int pairs = 0;
        long covered = 0;
        for (long bound = FIRST_BOUND_NANOS; covered < calls; bound *= 2) {
            long count = histogram.countUpTo(bound);
            if (count > covered) {
                reply.integer(Histogram.roundUp(bound) / 1000);
                reply.integer(count);
                covered = count;
                pairs++;
            }
        }
        reply.endMap(mark, pairs);
    }

    private void describe(Info.Fields fields) {
        if (!tracking.get() || percentiles.get().isEmpty()) {
            return;
        }
        for (Command command : table.counted()) {
            command.stats()
                    .histogram()
                    .ifPresent(histogram -> fields.put(
                            "latency_percentiles_usec_" + command.name(),
                            percentiles.get().stream()
                                    .map(percent -> "p" + spell(percent) + "="
                                            + BigDecimal.valueOf(histogram.percentile(percent), 3))
                                    .collect(Collectors.joining(","))));
        }
    }

    private static double parsePercent(String word) {
        double percent = Doubles.parse(Slice.of(word));
        if (Double.isNaN(percent)) {
            throw new ConfigException("Invalid latency-tracking-info-percentiles parameters");
        }
        if (percent < 0 || percent > 100) {
            throw new ConfigException("latency-tracking-info-percentiles parameters should sit between [0.0,100.0]");
        }
        return percent;
    }

    private static String spell(double percent) {
        return BigDecimal.valueOf(percent).stripTrailingZeros().toPlainString();
    }
}
