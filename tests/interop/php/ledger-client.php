<?php
// Calls our ledger and prints what it got as JSON. Arguments: the URL of the WSDL, the SOAP version.

[, $wsdl, $version] = $argv;
$ledger = new SoapClient($wsdl, [
    'soap_version' => $version === '1.2' ? SOAP_1_2 : SOAP_1_1,
    'cache_wsdl' => WSDL_CACHE_NONE,
]);

$sent = ['Id' => 9007199254740993, 'Amount' => '0.10', 'At' => '2024-02-29T23:59:58+05:30', 'Memo' => 'Привет, 世界 𝄞 <&>'];
$session = new SoapHeader('urn:ledger', 'Session', ['Token' => 'ключ']);
$entry = $ledger->__soapCall('Echo', [['entry' => $sent]], null, $session, $headers)->EchoResult;

$fault = null;
try {
    $ledger->Refuse(['reason' => 'нет денег']);
} catch (SoapFault $error) {
    $fault = [
        'code' => preg_replace('/^.*:/', '', $error->faultcode),
        'reason' => $error->getMessage(),
        'limit' => $error->detail->Refusal->Limit,
    ];
}

echo json_encode([
    'entry' => ['Id' => (string) $entry->Id, 'Amount' => $entry->Amount, 'At' => $entry->At, 'Memo' => $entry->Memo],
    'receipt' => $headers['Receipt']->Token,
    'fault' => $fault,
]);
