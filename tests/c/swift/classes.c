/* Stands in for compiled Swift, with clang's swiftcall and swift_context:
 *
 *   class Animal: Pet { var legs; func sound() -> UInt32; func weigh(..) -> Double }
 *   class Dog: Animal { var friend; override func sound(); func befriend(Animal) -> Animal }
 *   class Puppy: Dog  { var toy; override func sound(); init?(..) }
 */
#include "support.h"

typedef struct { Object header; uint64_t legs; } Animal;
typedef struct { Animal animal; Object *friend; } Dog;
typedef struct { Dog dog; char *toy; } Puppy;

typedef SWIFT uint32_t Sound(Object *self SELF);
typedef SWIFT double Weigh(int64_t a, double b, int8_t c, uint64_t d, Object *self SELF);
typedef SWIFT int64_t Digits(int64_t a, int64_t b, int64_t c, int64_t d, Object *self SELF);
typedef SWIFT Object *Befriend(Object *other, Object *self SELF);
enum { SOUND, WEIGH, DIGITS, BEFRIEND };
#define METHOD(type, slot, object) ((type *)(object)->metadata->vtable[slot])

static char trail[16];
static void note(char step) { trail[strlen(trail)] = step; }

static SWIFT uint32_t animal_sound(Object *self SELF) { return (uint32_t)((Animal *)self)->legs; }
static SWIFT uint32_t dog_sound(Object *self SELF) { return 10 * animal_sound(self) + 2; }
static SWIFT uint32_t puppy_sound(Object *self SELF) { return 10 * dog_sound(self) + 3; }

static SWIFT double weigh(int64_t a, double b, int8_t c, uint64_t d, Object *self SELF) {
    return (double)a * b + c * (double)d + (double)((Animal *)self)->legs;
}

static SWIFT int64_t digits(int64_t a, int64_t b, int64_t c, int64_t d, Object *self SELF) {
    return (((a * 10 + b) * 10 + c) * 10 + d) * 10 + (int64_t)((Animal *)self)->legs;
}

/* Borrows `other`, and returns the previous friend, owned. */
static SWIFT Object *befriend(Object *other, Object *self SELF) {
    Object *previous = ((Dog *)self)->friend;
    ((Dog *)self)->friend = swift_retain(other);
    return previous;
}

DESTROYER(dog_ivars) { note('d'), swift_release(((Dog *)self)->friend); }
DESTROYER(puppy_ivars) { note('p'), free(((Puppy *)self)->toy); }
DESTROYER(animal_destroy) { note('A'), swift_deallocClassInstance(self, sizeof(Animal), 7); }
DESTROYER(dog_destroy) { dog_ivars(self), animal_destroy(self); }

DESTROYER(puppy_destroy) {
    /* A deinit that passes self around retains it, and must not be destroyed again. */
    Object *again = swift_retain(self);
    CHECK(METHOD(Sound, SOUND, again)(again) == 423);
    swift_release(again);
    puppy_ivars(self), dog_destroy(self);
}

CLASS(animal, NULL, animal_destroy, NULL, animal_sound, weigh, digits);
CLASS(dog, animal_words, dog_destroy, dog_ivars, dog_sound, weigh, digits, befriend);
CLASS(puppy, dog_words, puppy_destroy, puppy_ivars, puppy_sound, weigh, digits, befriend);

static SWIFT uint32_t pet_noise(Object *self SELF) { return 1000 + METHOD(Sound, SOUND, self)(self); }

static const void *const animal_is_heavy[] = {NULL, weigh};
const void *const animal_is_pet[] = {NULL, pet_noise, animal_is_heavy};

static Object *new_animal(void) {
    Animal *animal = (Animal *)swift_allocObject(META(animal), sizeof(Animal), 7);
    animal->legs = 4;
    return &animal->header;
}

/* Swift initialises from the subclass up, so a failure leaves the root's properties unset. */
Object *new_puppy(int levels) {
    Puppy *puppy = (Puppy *)swift_allocObject(META(puppy), sizeof(Puppy), 7);
    Object *self = &puppy->dog.animal.header;
    if (levels >= 1) puppy->toy = malloc(8);
    if (levels >= 2) puppy->dog.friend = NULL;
    if (levels >= 3) return puppy->dog.animal.legs = 4, self;
    const Class *failed[] = {META(puppy), META(dog), META(animal)};
    swift_deallocPartialClassInstance(self, failed[levels], sizeof(Puppy), 7);
    CHECK(swift_retainCount(self) == 1);
    swift_deallocClassInstance(self, sizeof(Puppy), 7);
    return NULL;
}

static void hierarchy(void) {
    Object *animal = new_animal(), *puppy = new_puppy(3);
    CHECK(METHOD(Sound, SOUND, animal)(animal) == 4 && METHOD(Sound, SOUND, puppy)(puppy) == 423);
    CHECK(swift_dynamicCastClass(puppy, META(dog)) && !swift_dynamicCastClass(animal, META(dog)));
    CHECK(METHOD(Befriend, BEFRIEND, puppy)(animal, puppy) == NULL);
    swift_release(animal);
    CHECK(strcmp(trail, "") == 0);
    swift_release(puppy);
    CHECK(strcmp(trail, "pdAA") == 0);
}

/* What any Pet must do, whichever language declared it. */
static void check_pet(Object *pet, const SwiftWitnessTable *table) {
    const SwiftWitnessTable *heavy = table->entries[1];
    CHECK(table->reserved == NULL && heavy->reserved == NULL);
    CHECK(((Sound *)table->entries[0])(pet) == 1423);
    CHECK(((Weigh *)heavy->entries[0])(3, 0.5, -2, 10, pet) == -14.5);
}

static void witnesses(void) {
    Object *puppy = new_puppy(3);
    check_pet(puppy, (const SwiftWitnessTable *)animal_is_pet);
    swift_release(puppy);
}

static void failed_initialiser(void) {
    CHECK(!new_puppy(0) && strcmp(trail, "") == 0);
    CHECK(!new_puppy(1) && strcmp(trail, "p") == 0);
    CHECK(!new_puppy(2) && strcmp(trail, "ppd") == 0);
}

/* A Swift caller keeps its own self in the context register across a release. */
static SWIFT __attribute__((noinline)) uint32_t release_other(Object *other, Object *self SELF) {
    swift_release(other);
    return METHOD(Sound, SOUND, self)(self);
}

static void context_survives_a_release(void) {
    Object *animal = new_animal();
    __typeof__(&release_other) volatile opaque = release_other;
    CHECK(opaque(new_puppy(3), animal) == 4);
    animal->metadata->destructor(animal);
    CHECK(strcmp(trail, "pdAA") == 0);
}

/* Takes over a puppy whose classes are declared in Rust. */
void use_rust_puppy(Object *puppy, const SwiftWitnessTable *table) {
    CHECK(METHOD(Sound, SOUND, puppy)(puppy) == 423);
    CHECK(METHOD(Digits, DIGITS, puppy)(9, 8, 7, 6, puppy) == 98764);
    check_pet(puppy, table);
    CHECK(puppy->metadata->superclass->superclass->superclass == NULL);
    CHECK(((Animal *)puppy)->legs == 4);

    Object *animal = new_animal();
    CHECK(METHOD(Befriend, BEFRIEND, puppy)(animal, puppy) == NULL);
    CHECK(swift_retainCount(animal) == 2);
    swift_release(puppy);
    CHECK(swift_retainCount(animal) == 1);
    swift_release(animal);
}

const char *destruction_trail(void) { return trail; }

int main(int argc, char **argv) {
    CASE(hierarchy);
    CASE(witnesses);
    CASE(failed_initialiser);
    CASE(context_survives_a_release);
    return 2;
}
