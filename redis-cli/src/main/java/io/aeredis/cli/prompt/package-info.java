/**
 * Reading commands, as plain lines or from a terminal. There, {@code Prompt} gets them from the {@code LineEditor},
 * which takes {@code Keys} from the {@code Keyboard}, applies them to an {@code EditedLine} and has the {@code Display}
 * draw it. The editor works on real Unicode text.
 */
package io.aeredis.cli.prompt;
