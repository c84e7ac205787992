/** A box office that runs as several copies, which share a directory of files. */
@NullMarked
package com.example.boxoffice;

import org.jspecify.annotations.NullMarked;
