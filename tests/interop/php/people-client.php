<?php
// Calls our people service and prints what it got as JSON. Argument: the address of the service.

$people = new SoapClient("$argv[1]?wsdl", ['cache_wsdl' => WSDL_CACHE_NONE, 'location' => $argv[1]]);

$single = (object) ['id' => 9007199254740993, 'name' => 'Привет, 世界 𝄞 <&>', 'partner' => null];
$shown = fn ($it) => $it === null ? null : ['id' => (string) $it->id, 'name' => $it->name, 'partner' => $it->partner];
$married = (object) ['id' => 1, 'name' => 'Ия'];
$married->partner = (object) ['id' => 2, 'name' => 'Ян', 'partner' => $married];
[$a, $b] = $people->couple('Ия', 'Ян');

try {
    $people->refuse('нет');
} catch (SoapFault $error) {
    $fault = [preg_replace('/^.*:/', '', $error->faultcode), $error->getMessage(), (int) $error->detail->limit];
}

echo json_encode([
    'person' => $shown($people->echoPerson($single)),
    'people' => array_map($shown, $people->echoPeople([$single, null])),
    'grid' => $people->echoGrid([[1, 2], [], [3]]),
    'map' => $people->echoMap(['word' => 'значение', 'count' => 2]),
    'next' => (string) $people->next(9007199254740993),
    'inspected' => $people->inspect([$married, $married]),
    'couple' => [$a->name, $b->name, $a->partner === $b && $b->partner === $a],
    'fault' => $fault,
]);
