package io.aeredis.cli.format;

import io.aeredis.ae.resp.QuotedWords;
import io.aeredis.ae.resp.RespValue;
import java.util.HexFormat;
import java.util.List;
import java.util.StringJoiner;

/**
 * Replies as JSON. Bytes above ASCII pass unchanged, unless strings are first quoted as the prompt would quote them.
 */
final class JsonFormat {
    private static final String ESCAPED = "\"\\\n\f\r\t\b";
    private static final String ESCAPES = "\"\\nfrtb";

    private final boolean quoted;

    JsonFormat(boolean quoted) {
        this.quoted = quoted;
    }

    String of(RespValue value) {
        RespValue reply = Replies.plain(value);
        if (reply instanceof RespValue.Aggregate aggregate) {
            return aggregate.kind() == RespValue.Kind.MAP ? object(aggregate.items()) : array(aggregate.items());
        } else if (reply instanceof RespValue.Failure failure) {
            return "error:" + string(failure.text());
        } else if (reply instanceof RespValue.Nil) {
            return "null";
        }
        return Replies.isString(reply) ? string(Replies.text(reply)) : ReplyFormat.csv(reply);
    }

    private String array(List<RespValue> items) {
        StringJoiner text = new StringJoiner(",", "[", "]");
        for (RespValue item : items) {
            text.add(of(item));
        }
        return text.toString();
    }

    private String object(List<RespValue> items) {
        StringJoiner text = new StringJoiner(",", "{", "}");
        for (int i = 0; i < items.size(); i += 2) {
            String name = of(items.get(i));
            text.add((name.endsWith("\"") ? name : '"' + name + '"') + ":" + of(items.get(i + 1)));
        }
        return text.toString();
    }

    private String string(String content) {
        if (quoted) {
            return QuotedWords.quote(content).replace("\\", "\\\\");
        }
        StringBuilder text = new StringBuilder("\"");
        for (int i = 0; i < content.length(); i++) {
            char c = content.charAt(i);
            if (ESCAPED.indexOf(c) >= 0) {
                text.append('\\').append(ESCAPES.charAt(ESCAPED.indexOf(c)));
            } else if (c < ' ') {
                text.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                text.append(c);
            }
        }
        return text.append('"').toString();
    }
}
