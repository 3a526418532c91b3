/* How much memory a run may take. */
#ifndef RUN_MEMORY_H
#define RUN_MEMORY_H

/* Bytes that the processes of this job may still take together: the lesser of what the machine has
 * available and the limit of any enclosing control group. INFINITY if neither is known. `root` is
 * the folder that holds proc/ and sys/: "" but for tests. */
double memory_available(const char *root);

/* The limit on this one process's address space (ulimit -v), or INFINITY. */
double memory_process_limit(void);

typedef struct {
    char text[32];
} size_text;

size_text memory_text(double bytes); /* "1.25 GB" */

#endif
