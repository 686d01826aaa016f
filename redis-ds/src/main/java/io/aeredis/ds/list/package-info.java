/** The list type. */
package io.aeredis.ds.list;
