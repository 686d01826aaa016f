package io.aeredis.cli.format;

import io.aeredis.ae.resp.RespValue;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Looks into replies. */
public final class Replies {
    private Replies() {}

    /** Returns the value without its attributes. */
    public static RespValue plain(RespValue reply) {
        return reply instanceof RespValue.Attributed attributed ? plain(attributed.value()) : reply;
    }

    /** Returns the items of an aggregate; any other reply has none. */
    public static List<RespValue> items(RespValue reply) {
        return reply instanceof RespValue.Aggregate aggregate ? aggregate.items() : List.of();
    }

    public static List<String> texts(RespValue reply) {
        return items(reply).stream().map(Replies::text).toList();
    }

    /** Returns a map, or a list of names and values in turn, by name. */
    public static Map<String, RespValue> fields(RespValue reply) {
        Map<String, RespValue> fields = new LinkedHashMap<>();
        List<RespValue> items = items(reply);
        for (int i = 0; i + 1 < items.size(); i += 2) {
            fields.put(text(items.get(i)), items.get(i + 1));
        }
        return fields;
    }

    public static boolean is(RespValue.Kind kind, RespValue reply) {
        return reply instanceof RespValue.Aggregate aggregate && aggregate.kind() == kind;
    }

    /** Returns an integer reply's value, and 0 for any other. */
    public static long number(RespValue reply) {
        return reply instanceof RespValue.Int number ? number.value() : 0;
    }

    /** Returns the number that follows "name:" or "name=" at the start of a line of INFO, or 0. */
    public static long infoField(String info, String name) {
        Matcher match = Pattern.compile("(?m)^" + name + "[:=](-?\\d{1,18})").matcher(info);
        return match.find() ? Long.parseLong(match.group(1)) : 0;
    }

    /** Returns a single value as text; that of a null or an aggregate is empty. */
    public static String text(RespValue reply) {
        if (reply instanceof RespValue.Bulk bulk) {
            return bulk.text();
        } else if (reply instanceof RespValue.Status status) {
            return status.text();
        } else if (reply instanceof RespValue.Failure failure) {
            return failure.text();
        } else if (reply instanceof RespValue.Int number) {
            return Long.toString(number.value());
        } else if (reply instanceof RespValue.Decimal decimal) {
            return decimal.spelling();
        } else if (reply instanceof RespValue.BigNumber number) {
            return number.digits();
        } else if (reply instanceof RespValue.Bool bool) {
            return bool.value() ? "(true)" : "(false)";
        }
        return reply instanceof RespValue.Verbatim verbatim ? verbatim.text() : "";
    }

    static boolean isString(RespValue reply) {
        return reply instanceof RespValue.Bulk
                || reply instanceof RespValue.Status
                || reply instanceof RespValue.Verbatim;
    }
}
