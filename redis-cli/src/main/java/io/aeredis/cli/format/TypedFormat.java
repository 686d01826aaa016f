package io.aeredis.cli.format;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.ae.resp.RespValue.Aggregate;
import io.aeredis.ae.resp.RespValue.Kind;
import java.util.List;
import java.util.Locale;

/** The format for people: types named, strings quoted, items numbered. */
final class TypedFormat {
    private final StringBuilder text = new StringBuilder();

    private TypedFormat() {}

    static String of(RespValue reply) {
        TypedFormat format = new TypedFormat();
        format.add(reply, 0);
        return format.text.append('\n').toString();
    }

    private void add(RespValue value, int indent) {
        RespValue reply = Replies.plain(value);
        if (reply instanceof Aggregate aggregate && aggregate.items().isEmpty()) {
            String kind = aggregate.kind() == Kind.MAP
                    ? "hash"
                    : aggregate.kind().name().toLowerCase(Locale.ROOT);
            text.append("(empty ").append(kind).append(')');
        } else if (reply instanceof Aggregate aggregate) {
            addNumbered(aggregate, indent);
        } else if (reply instanceof RespValue.Bulk bulk) {
            text.append(QuotedWords.quote(bulk.text()));
        } else {
            text.append(label(reply)).append(Replies.text(reply));
        }
    }

    private void addNumbered(Aggregate aggregate, int indent) {
        List<RespValue> items = aggregate.items();
        int stride = aggregate.kind() == Kind.MAP ? 2 : 1;
        int width = Integer.toString(items.size() / stride).length();
        int inner = indent + width + 2;
        String mark = aggregate.kind() == Kind.MAP ? "# " : aggregate.kind() == Kind.SET ? "~ " : ") ";
        for (int i = 0; i < items.size(); i += stride) {
            String number = Integer.toString(i / stride + 1);
            text.append(i == 0 ? "" : newLine(indent))
                    .append(" ".repeat(width - number.length()))
                    .append(number)
                    .append(mark);
            add(items.get(i), inner);
            if (stride == 2) {
                text.append(" => ").append(isMultiline(items.get(i + 1)) ? newLine(inner) : "");
                add(items.get(i + 1), inner);
            }
        }
    }

    private static String newLine(int indent) {
        return "\n" + " ".repeat(indent);
    }

    private static boolean isMultiline(RespValue value) {
        List<RespValue> items = Replies.items(value);
        int oneItem = Replies.is(Kind.MAP, value) ? 2 : 1;
        return !items.isEmpty() && (items.size() > oneItem || isMultiline(items.get(oneItem - 1)));
    }

    private static String label(RespValue reply) {
        if (reply instanceof RespValue.Failure) {
            return "(error) ";
        } else if (reply instanceof RespValue.Int) {
            return "(integer) ";
        } else if (reply instanceof RespValue.Decimal) {
            return "(double) ";
        } else if (reply instanceof RespValue.BigNumber) {
            return "(big number) ";
        }
        return reply instanceof RespValue.Nil ? "(nil)" : "";
    }
}
