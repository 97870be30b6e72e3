/* The values that C holds: in its locals, in registered globals, and by name. */
#include "stubs.h"

static MLC_PER_THREAD caml_domain_state state;
#ifdef MLC_THREADS
__thread caml_domain_state *caml_state;
#else
__thread caml_domain_state *caml_state = &state;
#endif

void mlc_enter_stubs(void) { mlc_state.stubs = caml_state = &state; }

/* Addresses, by open hashing, at most half full. */
struct set {
  value **slots;
  size_t count, capacity;
};

/* A generational root is also among the young ones, from when it is set until the next minor collection. */
static struct set plain, generational, young;

static size_t home(const struct set *set, const value *root) {
  return (size_t)((uintptr_t)root * 0x9E3779B97F4A7C15u >> 32) & (set->capacity - 1);
}

static size_t place(const struct set *set, const value *root) {
  size_t at = home(set, root);
  while (set->slots[at] && set->slots[at] != root) at = (at + 1) & (set->capacity - 1);
  return at;
}

static void add(struct set *set, value *root) {
  if (2 * set->count >= set->capacity) {
    struct set larger = {NULL, 0, set->capacity ? 2 * set->capacity : 16};
    if (!(larger.slots = calloc(larger.capacity, sizeof *larger.slots))) mlc_die("Out_of_memory");
    for (size_t at = 0; at < set->capacity; at++)
      if (set->slots[at]) add(&larger, set->slots[at]);
    free(set->slots);
    *set = larger;
  }
  size_t at = place(set, root);
  set->count += !set->slots[at];
  set->slots[at] = root;
  mlc_use_c_roots();
}

/* Those that came after it are placed again, so that no search stops at the gap. */
static void drop(struct set *set, value *root) {
  size_t at = set->count ? place(set, root) : 0;
  if (!set->count || !set->slots[at]) return;
  set->slots[at] = NULL, set->count--;
  for (value *later; (later = set->slots[at = (at + 1) & (set->capacity - 1)]);) {
    set->slots[at] = NULL;
    set->slots[place(set, later)] = later;
  }
}

static void visit_set(const struct set *set, void (*visit)(value *root)) {
  for (size_t at = 0; at < set->capacity; at++)
    if (set->slots[at]) visit(set->slots[at]);
}

static void visit_locals(const struct mlc_state *thread, void (*visit)(value *root)) {
  const caml_domain_state *own = MLC_HAS_THREADS ? thread->stubs : &state;
  for (const struct caml__roots_block *link = own ? own->local_roots : NULL; link; link = link->next)
    for (intnat table = 0; table < link->ntables; table++)
      for (intnat item = 0; item < link->nitems; item++) visit(link->tables[table] + item);
}

/* C stores into a plain root with no barrier, and any domain may read it. */
static void promote(void) {
  if (plain.count) mlc_share_nursery();
  visit_set(&plain, mlc_promote), visit_set(&young, mlc_promote);
  free(young.slots);
  young = (struct set){NULL, 0, 0};
}

/* C may register a variable that is still zero. */
static void mark(void) { visit_set(&plain, mlc_mark_root), visit_set(&generational, mlc_mark_root); }

static void forget_locals(void) { state.local_roots = NULL; }

static int compare_customs(const struct mlc_custom_ops *ops, value a, value b) {
  state.compare_unordered = false;
  int order = ops->compare(a, b);
  return mlc_met_nan |= state.compare_unordered != 0, order;
}

void mlc_use_c_roots(void) {
  static const struct mlc_root_hooks hooks = {promote, mark, visit_locals, forget_locals};
  if (!mlc_c_roots) mlc_compare_customs = compare_customs, mlc_c_roots = &hooks;
}

static void change(void (*how)(struct set *, value *), struct set *set, value *root) {
  mlc_lock_shared(), how(set, root), mlc_unlock_shared();
}

void caml_register_global_root(value *root) { mlc_share_nursery(), change(add, &plain, root); }
void caml_remove_global_root(value *root) { change(drop, &plain, root); }

void caml_remove_generational_global_root(value *root) {
  change(drop, &generational, root), change(drop, &young, root);
}

void caml_register_generational_global_root(value *root) {
  change(add, &generational, root);
  caml_modify_generational_global_root(root, *root);
}

void caml_modify_generational_global_root(value *root, value v) {
  if (mlc_is_young(v)) mlc_share_nursery(), change(add, &young, root);
  MLC_STORE(*root, v);
}

static struct named {
  struct named *next;
  value content;
  char name[];
} *names;

const value *caml_named_value(const char *name) {
  for (const struct named *entry = MLC_LOAD(names); entry; entry = entry->next)
    if (strcmp(entry->name, name) == 0) return &entry->content;
  return NULL;
}

static value register_name(value name, value content) {
  value *known = (value *)caml_named_value(mlc_bytes(name));
  if (known) return caml_modify_generational_global_root(known, content), MLC_UNIT;
  struct named *entry = malloc(sizeof *entry + strlen(mlc_bytes(name)) + 1);
  if (!entry) return mlc_raise(MLC_EXCEPTION(Out_of_memory));
  entry->next = names, entry->content = content;
  strcpy(entry->name, mlc_bytes(name));
  caml_register_generational_global_root(&entry->content);
  MLC_STORE(names, entry);
  return MLC_UNIT;
}

value caml_register_named_value(value name, value content) { return MLC_LOCKED(register_name(name, content)); }

void caml_modify(volatile value *field, value v) { mlc_store((value *)field, v), mlc_limit_remembered(); }
void caml_initialize(volatile value *field, value v) { *field = MLC_UNIT, caml_modify(field, v); }

/* The barrier may be told of a store that then fails, which only keeps `v` for longer. */
int caml_atomic_cas_field(value block, intnat index, value seen, value v) {
  value *field = mlc_fields(block) + index;
  if (mlc_is_watched(v) && !mlc_is_young(block)) mlc_remember(field, v), mlc_limit_remembered();
  return __atomic_compare_exchange_n(field, &seen, v, false, __ATOMIC_SEQ_CST, __ATOMIC_SEQ_CST);
}
