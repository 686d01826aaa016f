package io.aeredis.cli;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import io.aeredis.ae.resp.RespValue.Aggregate;
import io.aeredis.ae.resp.RespValue.Kind;
import java.util.List;
import java.util.Locale;

/** Prints replies as Redis's own client does: typed for people, or raw for programs. */
final class ReplyFormat {
    private ReplyFormat() {}

    static String raw(RespValue reply) {
        if (reply instanceof RespValue.Attributed attributed) {
            return raw(attributed.value());
        }
        if (reply instanceof Aggregate aggregate) {
            StringBuilder text = new StringBuilder();
            for (int i = 0; i < aggregate.items().size(); i++) {
                boolean isValue = aggregate.kind() == Kind.MAP && i % 2 == 1;
                text.append(i == 0 ? "" : isValue ? " " : "\n")
                        .append(raw(aggregate.items().get(i)));
            }
            return text.toString();
        }
        return reply instanceof RespValue.Failure failure ? failure.text() + "\n" : bare(reply);
    }

    static String typed(RespValue reply) {
        return typed(reply, "");
    }

    private static String typed(RespValue reply, String indent) {
        if (reply instanceof RespValue.Attributed attributed) {
            return typed(attributed.value(), indent);
        }
        if (reply instanceof Aggregate aggregate) {
            return aggregate.items().isEmpty() ? empty(aggregate.kind()) : numbered(aggregate, indent);
        }
        if (reply instanceof RespValue.Bulk bulk) {
            return QuotedWords.quote(bulk.text().getBytes(ISO_8859_1)) + "\n";
        }
        return label(reply) + bare(reply) + "\n";
    }

    private static String empty(Kind kind) {
        return "(empty " + (kind == Kind.MAP ? "hash" : kind.name().toLowerCase(Locale.ROOT)) + ")\n";
    }

    private static String numbered(Aggregate aggregate, String indent) {
        List<RespValue> items = aggregate.items();
        int stride = aggregate.kind() == Kind.MAP ? 2 : 1;
        int width = Integer.toString(items.size() / stride).length();
        String inner = indent + " ".repeat(width + 2);
        char mark = aggregate.kind() == Kind.MAP ? '#' : aggregate.kind() == Kind.SET ? '~' : ')';
        StringBuilder text = new StringBuilder();
        for (int i = 0; i < items.size(); i += stride) {
            String number = Integer.toString(i / stride + 1);
            text.append(i == 0 ? "" : indent)
                    .append(" ".repeat(width - number.length()))
                    .append(number)
                    .append(mark)
                    .append(' ');
            text.append(typed(items.get(i), inner));
            if (stride == 2) {
                text.setLength(text.length() - 1);
                text.append(" => ")
                        .append(isMultiline(items.get(i + 1)) ? "\n" + inner : "")
                        .append(typed(items.get(i + 1), inner));
            }
        }
        return text.toString();
    }

    private static boolean isMultiline(RespValue value) {
        if (!(value instanceof Aggregate aggregate) || aggregate.items().isEmpty()) {
            return false;
        }
        int oneItem = aggregate.kind() == Kind.MAP ? 2 : 1;
        return aggregate.items().size() > oneItem
                || isMultiline(aggregate.items().get(oneItem - 1));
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

    private static String bare(RespValue reply) {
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
        } else if (reply instanceof RespValue.Verbatim verbatim) {
            return verbatim.text();
        }
        return reply instanceof RespValue.Bool bool ? "(" + bool.value() + ")" : "";
    }
}
