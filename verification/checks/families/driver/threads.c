/* Threads in the place of MPI's ranks. Sending never blocks, and a deadlock is found at once. */
#include "checks/families/driver/driver.h"

#include <math.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

typedef struct letter {
    struct letter *next;
    size_t bytes;
    char data[];
} letter;

typedef enum { PAIRWISE, COLLECTIVE, CHANNELS } channel;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t news[MOST_RANKS];
    letter *queue[CHANNELS][MOST_RANKS][MOST_RANKS]; /* from, to */
    unsigned waiting, finished; /* a bit for each rank; a letter ends its addressee's waiting */
    bool broken;
    rank_work *work;
    void *context;
} post_office;

typedef struct {
    rank_group group;
    post_office *office;
    rank_message *expected;
    int expected_count;
    pthread_t thread;
} thread_rank;

static void wake_all(post_office *office) {
    for (int k = 0; k < MOST_RANKS; k++)
        pthread_cond_signal(&office->news[k]);
}

static void send_to(thread_rank *self, channel way, int peer, const void *data, size_t bytes) {
    post_office *office = self->office;
    letter *sent = report_allocate(1, sizeof *sent + bytes);
    memcpy(sent->data, data, sent->bytes = bytes);
    pthread_mutex_lock(&office->lock);
    letter **last = &office->queue[way][self->group.index][peer];
    while (*last)
        last = &(*last)->next;
    *last = sent;
    office->waiting &= ~(1U << peer);
    pthread_mutex_unlock(&office->lock);
    pthread_cond_signal(&office->news[peer]);
}

static void receive_from(thread_rank *self, channel way, int peer, void *data, size_t bytes) {
    post_office *office = self->office;
    pthread_mutex_lock(&office->lock);
    letter **first = &office->queue[way][peer][self->group.index];
    while (!*first && !office->broken) {
        office->waiting |= 1U << self->group.index;
        if ((office->waiting | office->finished) == (1U << self->group.count) - 1)
            office->broken = true;
        else
            pthread_cond_wait(&office->news[self->group.index], &office->lock);
    }
    letter *received = *first;
    if (received && received->bytes == bytes)
        memcpy(data, received->data, bytes);
    else
        office->broken = true;
    if (office->broken)
        wake_all(office);
    *first = received ? received->next : NULL;
    pthread_mutex_unlock(&office->lock);
    free(received);
}

static void post(void *context, const rank_message *message) {
    thread_rank *self = context;
    if (message->outgoing) {
        send_to(self, PAIRWISE, message->peer, message->data, message->bytes);
        return;
    }
    self->expected =
        report_resize(self->expected, (size_t)self->expected_count + 1, sizeof *message);
    self->expected[self->expected_count++] = *message;
}

static void wait_for_all(void *context) {
    thread_rank *self = context;
    for (int k = 0; k < self->expected_count; k++)
        receive_from(self, PAIRWISE, self->expected[k].peer, self->expected[k].data,
                     self->expected[k].bytes);
    self->expected_count = 0;
}

static void broadcast(void *context, int sender, void *data, size_t bytes) {
    thread_rank *self = context;
    for (int peer = 0; self->group.index == sender && peer < self->group.count; peer++)
        send_to(self, COLLECTIVE, peer, data, bytes);
    receive_from(self, COLLECTIVE, sender, data, bytes);
}

static void reduce(thread_rank *self, double *values, int count, bool to_least) {
    const size_t bytes = (size_t)count * sizeof *values;
    double *theirs = report_allocate(bytes, 1);
    if (self->group.index > 0)
        send_to(self, COLLECTIVE, 0, values, bytes);
    for (int peer = 1; self->group.index == 0 && peer < self->group.count; peer++) {
        receive_from(self, COLLECTIVE, peer, theirs, bytes);
        for (int k = 0; k < count; k++)
            values[k] = to_least ? fmin(values[k], theirs[k]) : values[k] + theirs[k];
    }
    free(theirs);
    broadcast(self, 0, values, bytes);
}

static void sum(void *context, double *values, int count) {
    reduce(context, values, count, false);
}

static double sum_on_node(void *context, double value) {
    reduce(context, &value, 1, false);
    return value;
}

static int least(void *context, int value) {
    double found = value;
    reduce(context, &found, 1, true);
    return (int)found;
}

static void *live(void *argument) {
    thread_rank *self = argument;
    post_office *office = self->office;
    office->work(&self->group, office->context);
    pthread_mutex_lock(&office->lock);
    office->finished |= 1U << self->group.index;
    office->broken |= self->expected_count > 0;
    wake_all(office);
    pthread_mutex_unlock(&office->lock);
    free(self->expected);
    return NULL;
}

bool on_threads_as_ranks(int count, rank_work *work, void *context) {
    post_office office = {.lock = PTHREAD_MUTEX_INITIALIZER, .work = work, .context = context};
    thread_rank ranks[MOST_RANKS];
    for (int k = 0; k < MOST_RANKS; k++) {
        office.news[k] = (pthread_cond_t)PTHREAD_COND_INITIALIZER;
        ranks[k] = (thread_rank){
            {k, count, &ranks[k], least, sum, sum_on_node, broadcast, post, wait_for_all},
            .office = &office};
    }
    int started = 1;
    while (started < count && !pthread_create(&ranks[started].thread, NULL, live, &ranks[started]))
        started++;
    pthread_mutex_lock(&office.lock);
    office.finished |= (1U << count) - (1U << started);
    pthread_mutex_unlock(&office.lock);
    live(&ranks[0]);
    for (int k = 1; k < started; k++)
        pthread_join(ranks[k].thread, NULL);
    for (int way = 0; way < CHANNELS; way++)
        for (int pair = 0; pair < count * count; pair++)
            office.broken |= office.queue[way][pair / count][pair % count] != NULL;
    return !office.broken;
}
