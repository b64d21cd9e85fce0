import tempos from './tempos.json'

export default function TempoTable() {
  return (
    <table>
      <tbody>
        {tempos.map(({ name, from }) => (
          <tr key={name}>
            <th>{name}</th>
            <td>from {from}</td>
          </tr>
        ))}
      </tbody>
    </table>
  )
}
