/**
 * Keys and their values.
 *
 * <p>A server has one {@link io.aeredis.ds.Storage}, and a {@link io.aeredis.ds.KeyTable} for each database. A key is
 * one record in the page store, seen through an {@link io.aeredis.ds.Entry}. Its value is seen through a subclass of
 * {@link io.aeredis.ds.Value}. A small value lies in the record itself; a large collection is a
 * {@link io.aeredis.ds.LargeValue}, whose elements are records again. Entries and values are reusable views, not the
 * data.
 */
package io.aeredis.ds;
