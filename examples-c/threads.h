/* Runs jobs on the program's own threads. The library starts none. */
#ifndef THREADS_H
#define THREADS_H

#include "common.h"

#include <pthread.h>

enum { MOST_THREADS = 256 };

static struct workspace { void *bytes; size_t size; } workspaces[MOST_THREADS];

/* A thread's workspace, grown to `size` if it has less. */
static struct workspace *workspace_of(size_t thread, size_t size, const char *purpose) {
    struct workspace *workspace = &workspaces[thread];
    if (workspace->size < size) {
        free(workspace->bytes);
        *workspace = (struct workspace){allocate(size, purpose), size};
    }
    return workspace;
}

struct crew {
    void (*work)(void *context, size_t thread, size_t job);
    void *context;
    size_t jobs, next_job, next_thread;
    pthread_mutex_t lock;
};

static size_t take_number(struct crew *crew, size_t *next) {
    pthread_mutex_lock(&crew->lock);
    size_t number = (*next)++;
    pthread_mutex_unlock(&crew->lock);
    return number;
}

static void *take_jobs(void *argument) {
    struct crew *crew = argument;
    size_t thread = take_number(crew, &crew->next_thread);
    for (size_t job; (job = take_number(crew, &crew->next_job)) < crew->jobs;) crew->work(crew->context, thread, job);
    return NULL;
}

/* Calls `work` once for each job, and returns when all are done. `thread` is below `threads`, and no two calls have
 * the same one at a time, so it can pick a workspace. Let each job keep its output, and print those in order. */
static void run_jobs(size_t threads, size_t jobs, void (*work)(void *, size_t, size_t), void *context) {
    struct crew crew = {work, context, jobs, 0, 0, PTHREAD_MUTEX_INITIALIZER};
    pthread_t others[MOST_THREADS];
    size_t started = 0;
    /* If no more can be started, those that there are do it all. */
    while (started + 1 < threads && started + 1 < jobs && pthread_create(&others[started], NULL, take_jobs, &crew) == 0)
        started++;
    take_jobs(&crew);
    while (started > 0) pthread_join(others[--started], NULL);
}

#endif
