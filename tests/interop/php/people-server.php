<?php
// Serves people.wsdl, as the router script of `php -S`.

class People
{
    public function echoPerson($value) { return $value; }
    public function echoPeople($value) { return $value; }
    public function echoGrid($value) { return $value; }
    public function echoMap($value) { return $value + ['keys' => implode(',', array_keys($value))]; }
    public function next($id) { return $id + 1; }

    public function inspect($people)
    {
        [$a, $b] = $people;
        return ($a === $b ? 'shared' : 'apart') . ' ' . ($a->partner?->partner === $a ? 'cyclic' : 'open') . " $a->name";
    }

    public function couple($first, $second)
    {
        $a = (object) ['id' => 1, 'name' => $first];
        $a->partner = (object) ['id' => 2, 'name' => $second, 'partner' => $a];
        return [$a, $a->partner];
    }

    public function refuse($reason) { throw new SoapFault('Client', $reason, null, 5, 'Refusal'); }
}

$server = new SoapServer(__DIR__ . '/../people.wsdl', ['cache_wsdl' => WSDL_CACHE_NONE]);
$server->setClass(People::class);
$server->handle();
