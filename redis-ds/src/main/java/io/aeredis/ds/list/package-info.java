/**
 * The list type. {@link io.aeredis.ds.list.ListValue} is all that other modules see. A short list is one listpack in
 * its key's record ({@code PackedList}). A long one is a {@code Quicklist}: a chain of nodes, each a listpack in a
 * block of its own, so that a change moves a few kilobytes at most and there is one Java object for hundreds of
 * elements.
 *
 * <pre>
 * head                                                       tail
 * [a b c] &lt;-&gt; [compressed] &lt;-&gt; [compressed] &lt;-&gt; [x y]      with list-compress-depth 1
 * </pre>
 */
package io.aeredis.ds.list;
