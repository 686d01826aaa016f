package io.aeredis.it.differential;

import io.aeredis.ae.resp.RespValue;
import io.aeredis.ae.resp.RespValue.Aggregate;
import io.aeredis.it.differential.Template.Comparison;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** Brings replies into a form in which those of the two servers must be equal. */
final class Replies {
    private static final Pattern LONG_DECIMAL = Pattern.compile("-?(\\d+\\.\\d+(e[+-]\\d+)?|\\de[+-]\\d+|\\d{17,})");

    private Replies() {}

    static RespValue normalise(RespValue reply, Comparison comparison) {
        if (!(reply instanceof Aggregate aggregate)) {
            return comparison == Comparison.SHAPE ? shapeOf(reply) : reply;
        }
        List<RespValue> items = aggregate.items().stream()
                .map(item -> normalise(item, comparison))
                .toList();
        if (comparison == Comparison.UNORDERED_PAIRS
                && items.size() % 2 == 0
                && items.stream().noneMatch(Aggregate.class::isInstance)) {
            List<RespValue> flat = items;
            items = IntStream.range(0, flat.size() / 2)
                    .<RespValue>mapToObj(
                            pair -> new Aggregate(RespValue.Kind.ARRAY, flat.subList(2 * pair, 2 * pair + 2)))
                    .toList();
        }
        boolean unordered = comparison == Comparison.UNORDERED || comparison == Comparison.UNORDERED_PAIRS;
        return new Aggregate(
                aggregate.kind(),
                unordered
                        ? items.stream()
                                .sorted(Comparator.comparing(RespValue::toString))
                                .toList()
                        : items);
    }

    /** Respells doubles, for which Redis 7.0 prints 17 digits where 7.2 prints the fewest that will do. */
    static RespValue respellDoubles(RespValue reply) {
        if (reply instanceof Aggregate aggregate) {
            return new Aggregate(
                    aggregate.kind(),
                    aggregate.items().stream().map(Replies::respellDoubles).toList());
        }
        if (reply instanceof RespValue.Decimal decimal) {
            return new RespValue.Decimal(respell(decimal.spelling()));
        }
        return reply instanceof RespValue.Bulk bulk ? new RespValue.Bulk(respell(bulk.text())) : reply;
    }

    private static String respell(String text) {
        return LONG_DECIMAL.matcher(text).matches() ? Double.toString(Double.parseDouble(text)) : text;
    }

    private static RespValue shapeOf(RespValue reply) {
        boolean exact = reply instanceof RespValue.Failure
                || reply instanceof RespValue.Nil
                || (reply instanceof RespValue.Int number && number.value() < 0);
        return exact ? reply : new RespValue.Status(reply.getClass().getSimpleName());
    }
}
