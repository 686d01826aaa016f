package audit;

import io.aeredis.ds.bytes.Slice;
import io.aeredis.server.command.ReplyError;
import io.aeredis.server.config.Setting;
import io.aeredis.server.config.SettingTypes;
import io.aeredis.server.keyspace.Database;
import io.aeredis.server.keyspace.KeyEvent;
import io.aeredis.server.keyspace.KeyspaceListener;
import io.aeredis.server.spi.Feature;
import io.aeredis.server.spi.FeatureContext;
import java.util.List;

/** A module without a type, so that it can be unloaded: it has an argument, a listener, a filter and a timer. */
public final class Audit implements Feature, KeyspaceListener {
    private String channel;
    private String last = "";
    private boolean ticked;

    @Override
    public String name() {
        return "audit";
    }

    @Override
    public void takeArguments(List<String> arguments) {
        channel = arguments.get(0);
    }

    @Override
    public void install(FeatureContext context) {
        Setting<String> refused = context.config()
                .setting("audit.refused", SettingTypes.text(), "")
                .describedAs("A command to refuse.");
        context.dispatcher().filters().add(call -> {
            if (call.command().name().equals(refused.get())) {
                throw ReplyError.of("refused by the audit");
            }
            return true;
        });
        context.keyspace().addListener(this);
        context.keyspace().setHearsKeyEvents(this, true);
        context.loop().every(() -> 1, () -> ticked = true);
        context.info()
                .add(
                        "audit",
                        fields -> fields.put("audit_channel", channel).put("audit_ticked", ticked ? "yes" : "no"));
        context.commands("module")
                .add("audit.last", 1, "")
                .summary("Returns the last key event.")
                .runs(call -> call.reply().bulk(last));
    }

    @Override
    public void keyEvent(Database database, Slice key, KeyEvent event) {
        last = event.name() + " " + key;
    }
}
